//! Checks for a display and a graphics driver before Bevy starts, as it would panic without them.

use std::env;

use super::GameError;
use crate::Quality;

/// Fails if the system uses X11 or Wayland and the environment names no display.
pub(crate) fn check_display() -> Result<(), GameError> {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    let uses_x11_or_wayland = cfg!(all(unix, not(target_vendor = "apple")));
    let has_display = ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set);
    if uses_x11_or_wayland && !has_display { Err(GameError::NoDisplay) } else { Ok(()) }
}

/// Returns the quality that suits the best graphics adapter, or fails if there is none.
pub(crate) fn check_driver() -> Result<Quality, GameError> {
    let backends = wgpu::Backends::from_env().unwrap_or(wgpu::Backends::PRIMARY);
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
        backends,
        ..wgpu::InstanceDescriptor::new_without_display_handle()
    });
    let adapters = bevy::tasks::block_on(instance.enumerate_adapters(backends));
    let quality_for = |adapter: &wgpu::Adapter| match adapter.get_info().device_type {
        wgpu::DeviceType::Cpu => Quality::Low,
        _ => Quality::Medium,
    };
    adapters.iter().map(quality_for).max().ok_or(GameError::NoDriver)
}
