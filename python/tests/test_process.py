"""Forks, threads, signals and progress. Searches that must be stopped would take ten minutes."""

import gc
import os
import pathlib
import re
import shutil
import signal
import subprocess
import sys
import threading
import time
import weakref

import pytest

import _spinglass
import spinglass

LONG = {"model": "sk", "n": 100, "method": "anneal", "time": 600}

POOL = """
import multiprocessing, numpy, spinglass

def work(model):
    numpy.ones((200, 200)) @ numpy.ones((200, 200))
    return spinglass.solve(model, method="anneal", steps=20, starts=4, threads=2).objective

models = [spinglass.generate("sk", n=300, seed=seed, threads=1) for seed in range(4)]
def pooled():
    with multiprocessing.get_context("fork").Pool(2) as pool:
        return pool.map_async(work, models).get(120)

assert pooled() == [work(model) for model in models] == pooled()
"""


def test_forked_workers_solve_before_and_after_the_parent_has():
    subprocess.run([sys.executable, "-c", POOL], check=True)


@pytest.mark.parametrize("wanted", [{}, {"BLIS_ARCH_TYPE": "generic"}], ids=str)
def test_blis_runs_as_in_the_command_and_the_environment_is_kept(wanted):
    script = """import os; before = dict(os.environ); import spinglass
spinglass.solve("sk", n=200, method="iamp", steps=5, starts=64)
print(spinglass._api.sg_blis_configuration()); assert os.environ == before"""
    ours, theirs = (
        subprocess.check_output(line, env={**os.environ, **wanted}, text=True)
        for line in ([sys.executable, "-c", script], [_spinglass.COMMAND, "--version"])
    )
    assert f"BLIS {ours.strip()})" in theirs


def test_other_threads_run_meanwhile_and_ctrl_c_keeps_the_best():
    searching = threading.Event()

    def interrupt():
        searching.wait()
        os.kill(os.getpid(), signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt) as raised:
        spinglass.solve(**LONG, progress=lambda now: now.value and searching.set())
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler
    assert raised.value.result.outcome == "interrupted"
    assert raised.value.result.energy > 0.5


def test_the_gil_is_free_during_a_call_that_never_calls_back():
    os.mkfifo("pipe")

    def write():
        with open("pipe", "w") as pipe:  # returns once the library has opened the other end
            pipe.write("2 1\n1 2 5\n")

    threading.Thread(target=write, daemon=True).start()
    assert spinglass.solve("pipe").objective == 5


def test_a_signal_stops_a_search_that_reports_no_progress():
    def ring(*_):
        raise TimeoutError

    before = signal.signal(signal.SIGALRM, ring)
    with pytest.raises(TimeoutError):
        signal.setitimer(signal.ITIMER_REAL, 0.1)
        spinglass.solve(**LONG)
    signal.signal(signal.SIGALRM, before)


def test_progress_can_stop_the_work():
    seen = []

    def listen(progress):
        seen.append(progress)
        return progress.value is None

    result = spinglass.solve(**LONG, progress=listen)
    assert result.outcome == "interrupted"
    assert 0 <= seen[-1].fraction < 1
    assert 0 < seen[-1].value <= result.objective
    with pytest.raises(spinglass.CancelledError):
        spinglass.threshold("sk", progress=lambda _: False)
    with pytest.raises(ZeroDivisionError):
        spinglass.threshold("sk", progress=lambda _: 1 / 0)


def test_a_model_is_freed_after_an_exception_has_stopped_its_search():
    model = spinglass.generate("sk", n=100)
    alive = weakref.ref(model._handle)
    with pytest.raises(ZeroDivisionError):
        spinglass.solve(model, method="anneal", time=600, progress=lambda _: 1 / 0)
    del model
    gc.collect()
    assert alive() is None


def test_a_solver_keeps_its_instance():
    solver = spinglass.Solver("sk", n=30, method="anneal")
    handle, alive = solver._handle, weakref.ref(solver.model._handle)
    del solver
    assert alive() is not None
    del handle
    assert alive() is None


def test_a_warning_names_the_line_of_the_call():
    pathlib.Path("a.txt").write_text("2 1\n1 2 1\n")
    study = [{"instance": "a.txt", "day": 1}]
    with pytest.warns(spinglass.ResultWarning) as given:
        spinglass.compare(study=study, methods="exact", time=60, reference=0, runs=1)
        spinglass.Solver("3-spin", n=36, method="exact").solve(time=0.01)
    assert len(given) > 1
    assert {each.filename for each in given} == {__file__}


def test_the_line_of_progress(capsys, monkeypatch):
    monkeypatch.setattr(spinglass._callbacks, "_SECONDS_BETWEEN_LINES", 0)
    spinglass.solve(**{**LONG, "time": 0.2}, progress=True)
    shown = capsys.readouterr().err
    assert "%" in shown
    assert shown.split("\r")[-2].isspace()


EVERY_WORKFLOW = """
import os, sys, _spinglass, spinglass

def refuse(event, arguments):
    if event.startswith(("subprocess.", "os.exec", "os.fork", "os.posix_spawn", "os.system")):
        raise SystemExit(f"{event}: {arguments}")

sys.addaudithook(refuse)
del _spinglass.COMMAND
spinglass.threshold("3-spin", spherical=True, sweep="beta=1:2:2", output="a.csv", plot="a.svg")
spinglass.threshold("3-spin", spherical=True, gamma="gamma.csv", plot="b.svg")
flags = dict(n=4, methods="none", external={"mine": "mine"}, time=10, trials=2, reference=0)
spinglass.compare("sk", **flags, output="c.csv", shard="1/1")
spinglass.compare("sk", **flags, output="c.csv", merge=True, plot="c.svg")
"""


def script(name, text):
    path = pathlib.Path(name).resolve()
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)


def test_no_program_is_started_but_gnuplot_and_the_users_solvers():
    script("mine", "echo mine >>started; echo 1 1 1 1")
    script("gnuplot", f'echo gnuplot >>started; exec {shutil.which("gnuplot")} "$@"')
    only_those = {**os.environ, "PATH": os.getcwd()}
    subprocess.run([sys.executable, "-c", EVERY_WORKFLOW], env=only_those, check=True)
    started = pathlib.Path("started").read_text().split()
    assert started.count("mine") == 2 and started.count("gnuplot") >= 3
    for source in pathlib.Path(spinglass.__file__).parent.glob("*.py"):
        assert not re.search(
            r"subprocess|COMMAND|os\.(system|popen|exec|spawn|fork)", source.read_text()
        )


def test_a_solver_ends_with_the_python_that_ran_it():
    script("mine", "sleep 600 & echo $! >child; kill -KILL $1; wait")
    code = "import os, spinglass as s; s.compare('sk', n=4, time=600, methods='none', reference=0, "
    code += "external={'mine': f'./mine {os.getpid()}'})"
    assert subprocess.run([sys.executable, "-c", code]).returncode == -signal.SIGKILL
    child = int(pathlib.Path("child").read_text())
    with pytest.raises(ProcessLookupError):
        for _ in range(1000):
            os.kill(child, 0)
            time.sleep(0.01)
        os.kill(child, signal.SIGKILL)
