import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import psutil
import pytest

from osp_pushover.engine.worker.supervisor import run_job
from osp_pushover.errors import InputError
from osp_pushover.studies.jobs import store
from osp_pushover.studies.jobs.job import Job
from osp_pushover.studies.jobs.runner import Runner

calls = []
never = threading.Event()


def log_of(process):
    return Path(tempfile.gettempdir(), f"osp_pushover-test-calls-{process}")


def square(number: float) -> tuple[float, float]:
    with log_of(os.getppid()).open("a") as log:
        print(number, file=log)
    if number == -1:
        raise InputError("no such number")
    if number == -2:
        run_job(os._exit, 9)
    if number == -3:
        run_job(time.sleep, 600)
    if number == -4:
        never.wait(600)
    return number**2 + 0 / number, float("inf")


def run(numbers, **options):
    log = log_of(os.getpid())
    log.write_text("")
    try:
        with Runner(**options) as runner:
            return runner.run([Job(square, {"number": number}) for number in numbers])
    finally:
        calls[:] = map(float, log.read_text().split())
        log.unlink()


def test_a_stored_job_is_not_run_again_and_gives_the_same_value(tmp_path):
    first = run([0.1, 2, 0.1], store=tmp_path)
    assert sorted(calls) == [0.1, 2]
    again = run([2, 3, 0.1], store=tmp_path)
    assert calls == [3]
    assert [outcome.reused for outcome in again] == [True, False, True]
    assert again[2].value == first[0].value == first[2].value == (0.1**2, float("inf"))


def test_a_job_that_fails_crashes_or_hangs_is_recorded_and_costs_no_other(tmp_path):
    outcomes = run([-4, -3, -1, 0, 3], store=tmp_path, workers=2, time_limit=1)
    outcomes += run([-2, 4], store=tmp_path)
    assert calls.count(-2) == 3
    statuses = ["timed_out", "timed_out", "refused", "error", "done", "crashed", "done"]
    assert [outcome.status for outcome in outcomes] == statuses
    assert "ZeroDivisionError" in outcomes[3].message
    stored = [json.loads(file.read_text()) for file in tmp_path.glob("*.json")]
    assert sorted(entry["status"] for entry in stored) == sorted(statuses)
    assert {entry["format"] for entry in stored} == {1}
    run([-4, -1, 0, 3], store=tmp_path, time_limit=1)
    assert sorted(calls) == [-4, 0]


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[:50],
        lambda text: "",
        lambda text: "[]",
        lambda text: text.replace("49", "48"),
    ],
)
def test_a_damaged_file_is_computed_again(tmp_path, damage):
    run([7], store=tmp_path)
    (file,) = tmp_path.glob("*.json")
    file.write_text(damage(file.read_text()))
    assert run([7], store=tmp_path)[0].value[0] == 49
    assert calls == [7]
    assert run([7], store=tmp_path)[0].reused


def test_another_version_repeats_the_job(tmp_path, monkeypatch):
    run([7], store=tmp_path)
    newer = store.versions() | {"openseespy": "9"}
    monkeypatch.setattr(store, "versions", lambda: newer)
    assert not run([7], store=tmp_path)[0].reused


def test_bad_settings_are_refused(tmp_path):
    (tmp_path / "file").write_text("mine")
    for options in ({"workers": 0}, {"time_limit": -1}, {"store": tmp_path / "file"}):
        with pytest.raises(InputError):
            Runner(**options)


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def have_ended(processes):
    try:
        return all(not p.is_running() or p.status() == psutil.STATUS_ZOMBIE for p in processes)
    except psutil.NoSuchProcess:
        return False


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
def test_ctrl_c_stops_a_script_with_no_main_guard_and_its_analyses(tmp_path):
    (tmp_path / "study.py").write_text(
        "import signal, time\n"
        "from osp_pushover.engine.worker.supervisor import run_job\n"
        "from osp_pushover.studies.jobs.job import Job\n"
        "from osp_pushover.studies.jobs.runner import Runner\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "def slow(number: int) -> None:\n"
        "    run_job(time.sleep, 600)\n"
        "with Runner('jobs', workers=2) as runner:\n"
        "    runner.run([Job(slow, {'number': n}) for n in range(9)])\n"
    )
    study = psutil.Popen([sys.executable, "study.py"], cwd=tmp_path, stderr=subprocess.DEVNULL)
    try:
        wait_for(lambda: len(study.children()) == 2)
        children = study.children()
        study.send_signal(signal.SIGINT)
        assert study.wait(60) != 0
        wait_for(lambda: have_ended(children))
    finally:
        if study.poll() is None:
            study.kill()
    assert not list(tmp_path.glob("jobs/*.json"))


def test_a_study_whose_worker_and_then_main_process_are_killed_resumes(tmp_path, models, cli):
    vary = ["--vary", "storeys[0].height=3:4:0.25", "--analysis", "pushover"]
    arguments = ["sweep", str(models / "portal.yaml"), *vary, "--workers", "1", "--out"]
    assert cli(*arguments, tmp_path / "calm").status == 0

    def stored():
        return {file: file.stat().st_mtime_ns for file in tmp_path.glob("rough/jobs/*.json")}

    main = "from osp_pushover.cli.app import main; main()"
    study = psutil.Popen([sys.executable, "-c", main, *arguments, str(tmp_path / "rough")])
    try:
        wait_for(study.children)[0].kill()
        wait_for(lambda: len(stored()) >= 2)
        children = wait_for(study.children)
    finally:
        study.kill()
        study.wait()
    wait_for(lambda: have_ended(children))
    finished = stored()
    assert len(finished) < 5
    assert cli(*arguments, tmp_path / "rough").status == 0
    assert finished.items() < stored().items()
    tables = [(tmp_path / name / "sweep.csv").read_text() for name in ("calm", "rough")]
    assert tables[0] == tables[1]
    assert tables[0].count("done") == 5
