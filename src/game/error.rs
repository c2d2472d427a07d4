//! Why the game could not run, with what to do about it.

/// Why the game could not run.
#[derive(Debug, thiserror::Error)]
pub(crate) enum GameError {
    #[error(
        "there is no display to open a window on.\n\
        On a desktop, run this from a terminal there. Over SSH, use `ssh -X`, or `xvfb-run landloom`.\n\
        `landloom shot -o view.png` and `landloom map` make pictures without a display."
    )]
    NoDisplay,
    #[error(
        "there is no graphics driver for Vulkan, Metal or DirectX 12.\n\
        Install or update the driver for your graphics card. Without a card, a software driver will do:\n\
        on Debian or Ubuntu, `sudo apt install mesa-vulkan-drivers libvulkan1`.\n\
        `landloom map`, `export` and `tour --no-render` need no driver."
    )]
    NoDriver,
    #[error("it was stopped before it had finished")]
    Stopped,
    #[error("the renderer failed; see the errors above")]
    Failed,
}
