"""The step that turns a study's cubes into figures, the report and the headline."""

from pathlib import Path

from oosmaint.report.figures.catalogue import save_figures
from oosmaint.report.headline import headline
from oosmaint.report.page import render_page
from oosmaint.study.cubes.netcdf import read_cube
from oosmaint.study.execute import Executor
from oosmaint.study.expanded import Study
from oosmaint.study.publish import Shelf


def publish(study: Study, key: str, executor: Executor) -> None:
    notes: dict[str, str] = {}
    with Shelf(study.folder, "report").restock(key, notes) as folder:
        stamp = Shelf(study.folder, "cubes").stamp()
        if not key.startswith(str(stamp["key"])):
            raise OSError(f"another run replaced the cubes in {study.folder}. Give each run its own study.name.")
        cubes = {Path(name).stem: read_cube(study.folder / name) for name in stamp["files"] if name.endswith(".nc")}
        (folder / "figures").mkdir()
        save_figures(cubes, folder / "figures", dpi=study.settings.study.figures.dpi, processes=executor.threads)
        (folder / "report.html").write_text(render_page(cubes), encoding="utf-8")
        notes["headline"] = headline(cubes)
