from asrkit.pipeline.config.loading import find_recipe, load_recipe
from asrkit.pipeline.engine.experiment import Experiment
from asrkit.pipeline.held_out import mentioning_changed_references, with_remembered_draw


def test_an_experiment_keeps_its_draw_unless_told_otherwise(tmp_path):
    experiment = Experiment(tmp_path)

    def run(*overrides):
        recipe = with_remembered_draw(load_recipe(find_recipe("slovparl"), overrides), experiment)
        experiment.store_settings(recipe.model_dump(mode="json"))
        return recipe.corpus.draw

    assert [run(), run()] == ["hash", "hash"]
    released = experiment.stored_settings()
    del released["corpus"]["draw"]
    experiment.store_settings(released)
    assert [run(), run(), run("corpus.draw=hash"), run()] == ["shuffle", "shuffle", "hash", "hash"]


def test_only_a_changed_reference_is_mentioned(tmp_path, caplog):
    def write(**sets):
        for name, text in sets.items():
            (tmp_path / "data" / name).mkdir(parents=True, exist_ok=True)
            (tmp_path / "data" / name / "text").write_text(text)

    with mentioning_changed_references(Experiment(tmp_path)):
        write(train="a ena\n", dev="b dva\n", test="c tri\nd pet\n")
    with mentioning_changed_references(Experiment(tmp_path)):
        write(train="a sto\n", dev="renamed dva\n", test="c tri\nd osem\ne devet\n")
    (message,) = caplog.messages
    assert "test has changed: 1 of its 2 transcripts stay, and 2 are new" in message
