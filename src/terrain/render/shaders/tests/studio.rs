//! An app with the plugin and a renderer but no window, as a Bevy developer would set one up.

use std::sync::mpsc;

use bevy::{
    camera::RenderTarget,
    log::LogPlugin,
    prelude::*,
    render::{
        RenderPlugin,
        pipelined_rendering::PipelinedRenderingPlugin,
        render_resource::TextureFormat,
        view::screenshot::{Screenshot, ScreenshotCaptured},
    },
    window::ExitCondition,
    winit::WinitPlugin,
};
use image::RgbImage;

use crate::{
    Quality,
    terrain::{
        Daylight, Progress, Sun, TerrainPlugin, Viewer,
        tests::{update_until, world},
    },
};

/// The side of every picture, in pixels.
pub(super) const SIDE: u32 = 64;

pub(super) struct Studio {
    pub app: App,
}

impl Studio {
    /// Loads the world of a recipe around a viewer at `viewer`. Time stands still.
    pub fn new(recipe: &str, quality: Quality, viewer: Vec3) -> Self {
        let mut app = App::new();
        let no_window = WindowPlugin {
            primary_window: None,
            exit_condition: ExitCondition::DontExit,
            ..default()
        };
        let plugins = DefaultPlugins
            .set(no_window)
            .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
            .disable::<WinitPlugin>()
            .disable::<PipelinedRenderingPlugin>()
            .disable::<LogPlugin>();
        app.add_plugins((plugins, TerrainPlugin::new(world(recipe)).with_quality(quality)));
        app.finish();
        app.cleanup();
        app.world_mut().resource_mut::<Time<Virtual>>().pause();
        app.world_mut().spawn((Viewer, Transform::from_translation(viewer)));
        update_until(&mut app, |app| app.world().resource::<Progress>().is_whole);
        Self { app }
    }

    /// Moves the sun, and waits for the light to follow.
    pub fn set_sun(&mut self, to_sun: Vec3) {
        let to_sun = Dir3::new(to_sun).unwrap();
        self.app.insert_resource(Sun(to_sun));
        update_until(&mut self.app, |app| {
            app.world().resource::<Daylight>().light.to_sun == *to_sun
        });
    }

    /// Spawns a mesh of the app's own.
    pub fn spawn_mesh(
        &mut self,
        mesh: impl Into<Mesh>,
        material: StandardMaterial,
        at: Vec3,
    ) -> Entity {
        let world = self.app.world_mut();
        let mesh = Mesh3d(world.add_asset(mesh.into()));
        let material = MeshMaterial3d::<StandardMaterial>(world.add_asset(material));
        world.spawn((mesh, material, Transform::from_translation(at))).id()
    }

    /// Spawns a camera with some more components, which draws to an image of its own.
    pub fn spawn_camera(&mut self, components: impl Bundle) -> Entity {
        let world = self.app.world_mut();
        let image = Image::new_target_texture(SIDE, SIDE, TextureFormat::Rgba8UnormSrgb, None);
        let target = RenderTarget::from(world.add_asset(image));
        world.spawn((Camera3d::default(), target, components)).id()
    }

    /// Runs enough frames for what has been spawned to be drawn.
    pub fn settle(&mut self) {
        for _ in 0..4 {
            self.app.update();
        }
        assert_eq!(self.app.should_exit(), None, "the renderer failed");
    }

    /// What a camera draws once it has settled.
    pub fn picture(&mut self, camera: Entity) -> RgbImage {
        self.settle();
        let (sender, pictures) = mpsc::channel();
        let world = self.app.world_mut();
        let target = world.get::<RenderTarget>(camera).unwrap().clone();
        world.spawn(Screenshot(target)).observe(move |captured: On<ScreenshotCaptured>| {
            _ = sender.send(captured.image.clone().try_into_dynamic().unwrap().into_rgb8());
        });
        let mut picture = None;
        update_until(&mut self.app, |_| {
            picture = pictures.try_recv().ok();
            picture.is_some()
        });
        picture.unwrap()
    }

    /// The mean colour of the few pixels of `picture` around where `camera` sees a point, from 0 to 255.
    pub fn colour_at(&self, picture: &RgbImage, camera: Entity, point: Vec3) -> Vec3 {
        let camera = self.app.world().entity(camera);
        let pixel = camera.get::<Camera>().unwrap().world_to_viewport(camera.get().unwrap(), point);
        let UVec2 { x, y } = pixel.unwrap().as_uvec2();
        let around = (x - 1..=x + 1).flat_map(|x| (y - 1..=y + 1).map(move |y| picture[(x, y)]));
        around.map(|pixel| Vec3::from(pixel.0.map(f32::from))).sum::<Vec3>() / 9.0
    }
}
