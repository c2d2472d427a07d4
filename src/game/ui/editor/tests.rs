//! Tests of the recipe editor, driven through its widgets.

use egui_kittest::{Harness, kittest::Queryable};

use super::*;

/// The editor, and every build that it has asked for.
type EditorHarness = Harness<'static, (RecipeEditor, Vec<BuildRequest>)>;

fn editor_harness(recipe: &Recipe) -> EditorHarness {
    let show = |ui: &mut Ui, (editor, builds): &mut (RecipeEditor, Vec<BuildRequest>)| {
        let running = builds.last().map_or_else(Recipe::default, |build| build.recipe.clone());
        editor.show_toolbar(ui, &running);
        editor.show_plain_controls(ui);
        editor.show_filters(ui, Some(4));
        editor.show_fields(ui, Some(4));
        editor.commit_if_idle(ui.ctx());
        builds.extend(editor.take_request());
    };
    Harness::builder()
        .with_size([420.0, 2000.0])
        .with_step_dt(0.1)
        .build_ui_state(show, (RecipeEditor::new(recipe, None), Vec::new()))
}

/// Clicks the first widget with a label, and runs frames until the edit is committed.
fn click(harness: &mut EditorHarness, label: &str) {
    harness.get_all_by_label(label).next().unwrap().click();
    harness.run_steps(8);
}

/// Replaces the text in the box with a label, and runs frames until the edit is committed.
fn type_into(harness: &mut EditorHarness, label: &str, text: &str) {
    harness.get_by_label(label).focus();
    harness.step();
    harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
    harness.get_by_label(label).type_text(text);
    harness.key_press(Key::Enter);
    harness.run_steps(8);
}

/// The recipe of the latest build request.
fn last_built(harness: &EditorHarness) -> &Recipe {
    &harness.state().1.last().unwrap().recipe
}

#[test]
fn edits_survive_undo_redo_saving_and_reopening() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("île verte.ron").display().to_string();
    let mut first = editor_harness(&Recipe::default());
    type_into(&mut first, "Seed", "77");
    click(&mut first, "biomes (10)");
    click(&mut first, "🗐");
    click(&mut first, "Always go ahead");
    assert_eq!(
        (last_built(&first).seed, &*last_built(&first).biomes[1].name),
        (Seed(77), "ocean 2")
    );
    click(&mut first, "Undo");
    assert_eq!(*last_built(&first), Recipe { seed: Seed(77), ..Recipe::default() });
    click(&mut first, "Redo");
    click(&mut first, "⏷");
    assert_eq!(last_built(&first).biomes[0].name, "ocean 2");
    type_into(&mut first, "File", &path);
    click(&mut first, "Save");

    let mut second = editor_harness(&Recipe::open("classic").unwrap());
    type_into(&mut second, "File", &path);
    click(&mut second, "Open");
    assert_eq!(
        second.state().1,
        [BuildRequest { recipe: last_built(&first).clone(), is_new_world: true }]
    );
}

#[test]
fn a_seed_of_text_shows_as_that_text() {
    let mut harness = editor_harness(&Recipe::from_ron("(seed: \"fjord\")").unwrap());
    assert_eq!(harness.get_by_label("Seed").value().unwrap(), "fjord");
    type_into(&mut harness, "Seed", "long valley");
    assert!(last_built(&harness).to_ron().contains("seed: \"long valley\","));
}

#[test]
fn a_drag_asks_for_one_build_and_only_when_auto_is_on() {
    let mut harness = editor_harness(&Recipe::default());
    let drag = |harness: &mut EditorHarness, length: f32| {
        let start = harness
            .get_all_by_role(egui::accesskit::Role::Slider)
            .next()
            .unwrap()
            .rect()
            .left_center()
            + egui::vec2(20.0, 0.0);
        harness.drag_at(start);
        for step in 0..20_u8 {
            harness.hover_at(start + egui::vec2(length * f32::from(step) / 20.0, 0.0));
            harness.run_steps(5);
        }
        harness.drop_at(start + egui::vec2(length, 0.0));
        harness.run_steps(8);
    };
    drag(&mut harness, 30.0);
    assert_eq!(harness.state().1.len(), 1);
    click(&mut harness, "Apply at once");
    drag(&mut harness, 60.0);
    assert_eq!(harness.state().1.len(), 1);
    click(&mut harness, "Apply");
    assert!(last_built(&harness).adjust.sea_level > harness.state().1[0].recipe.adjust.sea_level);
}

#[test]
fn a_file_saved_elsewhere_is_reloaded_unless_it_is_broken() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("world.ron");
    std::fs::write(&path, "// mine\n()").unwrap();
    let mut editor =
        RecipeEditor::new(&Recipe { seed: Seed(5), ..Recipe::default() }, Some(path.clone()));
    assert_eq!(editor.reload_if_changed(), None);
    std::fs::write(&path, "(scale: 2.5)").unwrap();
    assert!(editor.reload_if_changed().unwrap().is_ok());
    assert_eq!(
        editor.take_request().unwrap().recipe,
        Recipe { seed: Seed(5), scale: 2.5, ..Recipe::default() }
    );

    std::fs::write(&path, "(scal: 3)").unwrap();
    assert!(
        editor.reload_if_changed().unwrap().unwrap_err().contains("world.ron: line 1, column 2")
    );
    assert_eq!((editor.take_request(), editor.draft.scale), (None, 2.5));
    assert!(editor.file.save(&editor.draft).unwrap_err().contains("Save again"));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "(scal: 3)");
}

#[test]
fn an_edit_that_lays_the_world_out_anew_waits_to_be_confirmed() {
    let mut earth = editor_harness(&Recipe::default());
    click(&mut earth, "biomes (10)");
    click(&mut earth, "Add");
    click(&mut earth, "Take it back");
    assert_eq!((earth.state().1.len(), earth.state().0.draft()), (0, &Recipe::default()));
    click(&mut earth, "Add");
    click(&mut earth, "Go ahead");
    assert_eq!(last_built(&earth).biomes.len(), 11);

    let terra = Recipe::open("terra").unwrap();
    let mut harness = editor_harness(&terra);
    click(&mut harness, &format!("biomes ({})", terra.biomes.len()));
    click(&mut harness, "Add");
    let climate = &last_built(&harness).biomes[terra.biomes.len()].climate;
    assert!(
        climate.continent.0 > -0.17 && climate.warmth.1 - climate.warmth.0 < 0.2,
        "{climate:?}"
    );
}

#[test]
fn a_search_finds_a_changed_field_of_the_biome_underfoot_and_resets_it() {
    let mut changed = Recipe::default();
    changed.biomes[4].caves.dripstones = 0.987;
    changed.biomes[5].caves.dripstones = 0.987;
    let mut harness = editor_harness(&changed);
    click(&mut harness, "Edit the biome I stand in");
    type_into(&mut harness, "Search", "DRIPSTONES caves");
    click(&mut harness, "⟲");
    assert_eq!(last_built(&harness).biomes[4], Recipe::default().biomes[4]);
    assert_eq!(last_built(&harness).biomes[5], changed.biomes[5]);
}
