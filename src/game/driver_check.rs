//! Looks for a display and a driver before Bevy does, as it would panic.

use std::env;

use super::GameError;
use crate::Quality;

pub(crate) fn check_display() -> Result<(), GameError> {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    let needs_one_named = cfg!(all(unix, not(target_vendor = "apple")));
    let is_named = ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set);
    if needs_one_named && !is_named { Err(GameError::NoDisplay) } else { Ok(()) }
}

/// Gives the quality that suits the best driver there is.
pub(crate) fn check_driver() -> Result<Quality, GameError> {
    let backends = wgpu::Backends::from_env().unwrap_or(wgpu::Backends::PRIMARY);
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
        backends,
        ..wgpu::InstanceDescriptor::new_without_display_handle()
    });
    let adapters = bevy::tasks::block_on(instance.enumerate_adapters(backends));
    let suits = |adapter: &wgpu::Adapter| match adapter.get_info().device_type {
        wgpu::DeviceType::Cpu => Quality::Low,
        _ => Quality::Medium,
    };
    adapters.iter().map(suits).max().ok_or(GameError::NoDriver)
}
