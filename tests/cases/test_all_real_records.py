"""Every kind of real file, loaded together."""

from collections import Counter

from indexer import loading
from indexer.store.database import reading


def test_everything_loads_together(embedded_settings, shared_data):
    folders = [path for path in sorted(shared_data.iterdir()) if path.is_dir() and path.name != "reference"]
    problems = []
    report = loading.load(embedded_settings, folders, on_problem=problems.append)
    set_aside = [problem for problem in problems if problem.set_aside]
    assert (len(set_aside), report.exit_code) == (0, 0)
    with reading(embedded_settings.data) as store:
        records = Counter(
            (id.partition(":")[0], kind) for id, kind in store.execute("SELECT id, type FROM record")
        )
    assert records["aozora", "manifestation"] == 17_696
    assert records["ndc9", "subject"] == 12_387
    assert records["ndla", "person"] >= 1
    assert records["nacsis", "manifestation"] >= 10
