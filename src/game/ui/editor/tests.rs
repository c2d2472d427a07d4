//! The editor, driven through its widgets.

use egui_kittest::{Harness, kittest::Queryable};

use super::*;

/// The editor, and every build that it has asked for.
type Bench = Harness<'static, (Editor, Vec<Build>)>;

fn bench(recipe: &Recipe) -> Bench {
    let show = |ui: &mut Ui, (editor, builds): &mut (Editor, Vec<Build>)| {
        editor
            .toolbar(ui, &builds.last().map_or_else(Recipe::default, |build| build.recipe.clone()));
        editor.fields(ui);
        editor.rest(ui.ctx());
        builds.extend(editor.take_request());
    };
    Harness::builder()
        .with_size([420.0, 2000.0])
        .with_step_dt(0.1)
        .build_ui_state(show, (Editor::new(recipe, None), Vec::new()))
}

fn click(bench: &mut Bench, label: &str) {
    bench.get_all_by_label(label).next().unwrap().click();
    bench.run_steps(8);
}

fn type_into(bench: &mut Bench, label: &str, text: &str) {
    bench.get_by_label(label).focus();
    bench.step();
    bench.key_press_modifiers(Modifiers::COMMAND, Key::A);
    bench.get_by_label(label).type_text(text);
    bench.key_press(Key::Enter);
    bench.run_steps(8);
}

fn built(bench: &Bench) -> &Recipe {
    &bench.state().1.last().unwrap().recipe
}

#[test]
fn edit_undo_redo_save_and_reopen() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("île verte.ron").display().to_string();
    let mut first = bench(&Recipe::default());
    type_into(&mut first, "seed", "77");
    click(&mut first, "biomes (10)");
    click(&mut first, "🗐");
    assert_eq!((built(&first).seed, &*built(&first).biomes[1].name), (Seed(77), "ocean 2"));
    click(&mut first, "Undo");
    assert_eq!(*built(&first), Recipe { seed: Seed(77), ..Recipe::default() });
    click(&mut first, "Redo");
    click(&mut first, "⏷");
    assert_eq!(built(&first).biomes[0].name, "ocean 2");
    type_into(&mut first, "File", &path);
    click(&mut first, "Save");

    let mut second = bench(&Recipe::open("classic").unwrap());
    type_into(&mut second, "File", &path);
    click(&mut second, "Open");
    assert_eq!(second.state().1, [Build { recipe: built(&first).clone(), is_another: true }]);
}

#[test]
fn a_seed_of_text_shows_as_that_text() {
    let mut bench = bench(&Recipe::from_ron("(seed: \"fjord\")").unwrap());
    assert_eq!(bench.get_by_label("seed").value().unwrap(), "fjord");
    type_into(&mut bench, "seed", "long valley");
    assert!(built(&bench).to_ron().contains("seed: \"long valley\","));
}

#[test]
fn a_drag_asks_for_one_build_and_only_when_auto_is_on() {
    let mut bench = bench(&Recipe::default());
    let drag = |bench: &mut Bench, length: f32| {
        let start = bench.get_by_role(egui::accesskit::Role::Slider).rect().left_center()
            + egui::vec2(20.0, 0.0);
        bench.drag_at(start);
        for step in 0..20_u8 {
            bench.hover_at(start + egui::vec2(length * f32::from(step) / 20.0, 0.0));
            bench.run_steps(5);
        }
        bench.drop_at(start + egui::vec2(length, 0.0));
        bench.run_steps(8);
    };
    drag(&mut bench, 30.0);
    assert_eq!(bench.state().1.len(), 1);
    click(&mut bench, "Auto");
    drag(&mut bench, 60.0);
    assert_eq!(bench.state().1.len(), 1);
    click(&mut bench, "Build");
    assert!(built(&bench).scale > bench.state().1[0].recipe.scale);
}

#[test]
fn a_file_saved_elsewhere_is_reloaded_unless_it_is_broken() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("world.ron");
    std::fs::write(&path, "// mine\n()").unwrap();
    let mut editor =
        Editor::new(&Recipe { seed: Seed(5), ..Recipe::default() }, Some(path.clone()));
    assert_eq!(editor.watch(), None);
    std::fs::write(&path, "(scale: 2.5)").unwrap();
    assert!(editor.watch().unwrap().is_ok());
    assert_eq!(
        editor.take_request().unwrap().recipe,
        Recipe { seed: Seed(5), scale: 2.5, ..Recipe::default() }
    );

    std::fs::write(&path, "(scal: 3)").unwrap();
    assert!(editor.watch().unwrap().unwrap_err().contains("world.ron: line 1, column 2"));
    assert_eq!((editor.take_request(), editor.draft.scale), (None, 2.5));
    assert!(editor.document.save(&editor.draft).unwrap_err().contains("Save again"));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "(scal: 3)");
}
