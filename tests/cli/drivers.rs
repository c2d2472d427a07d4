//! The same views on two unrelated drivers: Mesa's lavapipe, and SwiftShader.
//!
//! `scripts/install-software-driver --both` installs both. A shader that leans on one driver's habits shows
//! as specks on the other, or as a plain difference.

use image::{GrayImage, RgbImage, imageops};

use super::Desk;

const SWIFTSHADER: &str = "/usr/lib/chromium/vk_swiftshader_icd.json";
/// How far outside the brightness of everything near it a pixel is a speck, out of 255.
const SPECK: u8 = 60;
/// This many may be sky that one driver shows through a gap in leaves, and the other covers.
const LEAF_GAPS: usize = 5;

fn shot(desk: &Desk, driver: &str, view: &str) -> RgbImage {
    assert!(
        std::fs::exists(driver).unwrap(),
        "there is no {driver}; run scripts/install-software-driver --both"
    );
    let mut command = desk.command(&format!("shot {view} --size 384x216 -o view.png"));
    let output =
        command.env("VK_ICD_FILENAMES", driver).env("VK_DRIVER_FILES", driver).output().unwrap();
    assert!(output.status.success(), "{driver}: {}", String::from_utf8_lossy(&output.stderr));
    image::open(desk.path("view.png")).unwrap().into_rgb8()
}

/// The pixels of `picture` that are far darker or brighter than all those around that place in `other`.
fn specks(picture: &GrayImage, other: &GrayImage) -> Vec<(u32, u32)> {
    let is_speck = |&(x, y): &(u32, u32)| {
        let around =
            || (x - 2..=x + 2).flat_map(|x| (y - 2..=y + 2).map(move |y| other[(x, y)][0]));
        let value = picture[(x, y)][0];
        around().all(|near| value.saturating_add(SPECK) < near)
            || around().all(|near| value.saturating_sub(SPECK) > near)
    };
    let inner =
        (2..picture.width() - 2).flat_map(|x| (2..picture.height() - 2).map(move |y| (x, y)));
    inner.filter(is_speck).collect()
}

fn assert_alike(desk: &Desk, view: &str) {
    let lavapipe = format!("/usr/share/vulkan/icd.d/lvp_icd.{}.json", std::env::consts::ARCH);
    let [first, second] = [&lavapipe, SWIFTSHADER].map(|driver| shot(desk, driver, view));
    let [first_grey, second_grey] = [&first, &second].map(imageops::grayscale);
    let found = [specks(&first_grey, &second_grey), specks(&second_grey, &first_grey)];
    assert!(found.concat().len() <= LEAF_GAPS, "{view} has specks on one driver: {found:?}");

    // Drivers filter textures and cover leaves differently, so blocks of pixels are compared.
    let [first, second] = [&first, &second].map(|picture| imageops::thumbnail(picture, 32, 18));
    let gaps: Vec<_> = first.iter().zip(&*second).map(|(a, b)| u32::from(a.abs_diff(*b))).collect();
    let (mean, greatest) =
        (gaps.iter().sum::<u32>() as f32 / gaps.len() as f32, gaps.iter().max().unwrap());
    assert!(
        mean < 1.5 && *greatest < 12,
        "{view} differs by {mean} on average, and by up to {greatest}"
    );
    assert!(first.iter().max().unwrap() - first.iter().min().unwrap() > 40, "{view} is blank");
}

#[test]
#[ignore = "needs both software drivers"]
fn far_mountains_are_alike_at_low_and_medium_quality() {
    let desk = Desk::new();
    assert_alike(&desk, "--seed 7 --quality low");
    assert_alike(&desk, "--seed 7 --quality medium");
}

#[test]
#[ignore = "needs both software drivers"]
fn ambient_occlusion_and_temporal_anti_aliasing_are_alike() {
    assert_alike(&Desk::new(), "--world chase --quality high");
}

#[test]
#[ignore = "needs both software drivers"]
fn flat_shading_is_alike_at_dusk() {
    assert_alike(&Desk::new(), "--world lowpoly --hour 18.1 --look 270,8");
}

#[test]
#[ignore = "needs both software drivers"]
fn falling_and_settled_snow_are_alike() {
    assert_alike(&Desk::new(), "--world lowpoly --weather snow --season winter");
}

#[test]
#[ignore = "needs both software drivers"]
fn water_is_alike() {
    let desk = Desk::new();
    let lake = desk.json("find lake").remove(0);
    assert_alike(&desk, &format!("--at={},{} --above 4 --look 70,-5", lake["x"], lake["z"]));
}

#[test]
#[ignore = "needs both software drivers"]
fn a_cave_is_alike() {
    let desk = Desk::new();
    let cave = desk.json("find cave").remove(0);
    let inside = &cave["path"][12];
    assert_alike(&desk, &format!("--at={},{} --underground", inside[0], inside[2]));
}

#[test]
fn a_speck_is_seen_and_an_edge_that_moves_by_a_pixel_is_not() {
    let edge = |at: u32| GrayImage::from_fn(16, 16, |x, _| [if x < at { 20 } else { 160 }].into());
    let mut speckled = edge(6);
    (speckled[(12, 3)], speckled[(12, 9)]) = ([0].into(), [255].into());
    assert_eq!(specks(&speckled, &edge(5)), [(12, 3), (12, 9)]);
}
