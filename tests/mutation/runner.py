"""Runs tests against one mutant at a time, each in a fork of a process that has already collected them."""

import __future__

import gc
import os
import pickle
import resource
import signal
import sys
import time
from collections import Counter, defaultdict
from importlib.machinery import SourceFileLoader
from types import CodeType, FunctionType

import pytest

FAILED, STOPPED, SURVIVED = "failed a test", "hung or crashed", "survived"

_UNUSED_PLUGINS = "cacheprovider capture faulthandler logging threadexception unraisableexception warnings"
OPTIONS = ["--assert=plain", "--quiet", "--quiet", *(f"-pno:{name}" for name in _UNUSED_PLUGINS.split())]
_MEMORY = 2 << 30


def forked(work):
    """What `work` returns or passes to `finish`, or None if its process died."""
    source, sink = os.pipe()
    sys.stdout.flush()
    if not (child := os.fork()):

        def finish(result):
            with open(sink, "wb") as pipe:
                pickle.dump(result, pipe)
            os._exit(0)

        try:
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
            for stream in (1, 2):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
            finish(work(finish))
        finally:
            os._exit(1)
    os.close(sink)
    with open(source, "rb") as pipe:
        sent = pipe.read()
    os.waitpid(child, 0)
    return pickle.loads(sent) if sent else None


def _allow(seconds):
    """Processor time, so that a busy machine kills no mutant."""
    signal.setitimer(signal.ITIMER_PROF, 1 + 2 * seconds)


class _FirstFailure:
    """A pytest plugin that ends the process there."""

    def __init__(self, finish):
        self.finish = finish

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, item, call):
        if call.excinfo:
            self.finish((FAILED, _test_of(item)))


def _test_of(item):
    return item.nodeid.partition("[")[0]


class Runner:
    """A test is a test function with all its cases."""

    def __init__(self, session, files):
        self.plugins = session.config.pluginmanager
        self.cases = defaultdict(list)
        for item in session.items:
            self.cases[_test_of(item)].append(item)
        self.functions = defaultdict(list)
        for function in gc.get_objects():
            if type(function) is FunctionType and (code := function.__code__).co_filename in files:
                self.functions[code.co_filename, code.co_name, code.co_firstlineno].append(function)
        gc.freeze()
        self.seconds, self.tests_at, self.killers = {}, defaultdict(set), defaultdict(Counter)
        for test in self.cases:
            match forked(lambda finish, test=test: self._trace(test, files, finish)):
                case float(seconds), lines:
                    self.seconds[test] = seconds
                    for line in lines:
                        self.tests_at[line].add(test)
                case _:
                    pytest.exit(f"{test} fails with no mutant")
        if forked(lambda finish: self._import_again(None, None, list(self.cases), finish)) != (SURVIVED, None):
            pytest.exit("the tests fail with no mutant, when they are imported again")

    def fate(self, file, mutant, runs_on_import):
        """The tests that killed its neighbours go first, and then the fastest."""
        near, far = self.killers[file, mutant.function], self.killers[file]
        source = mutant.applied(file.read_bytes())
        if runs_on_import:
            tests, attempt = self.cases, self._import_again
        else:
            tests = {test for line in mutant.lines for test in self.tests_at[str(file), line]}
            attempt, source = self._patch, (mutant.function, source)
        tests = sorted(tests, key=lambda test: self.seconds[test] / (1 + far[test] ** 0.5 + 20 * near[test]))
        fate, killer = forked(lambda finish: attempt(str(file), source, tests, finish)) or (STOPPED, None)
        near[killer] += 1
        far[killer] += 1
        return fate

    def _run(self, test):
        cases = self.cases[test]
        for item, following in zip(cases, [*cases[1:], None], strict=True):
            item.ihook.pytest_runtest_protocol(item=item, nextitem=following)

    def _trace(self, test, files, finish):
        lines = set()

        def tracer(frame, *_):
            if frame.f_code.co_filename in files:
                lines.add((frame.f_code.co_filename, frame.f_lineno))
                return tracer
            return None

        self.plugins.register(_FirstFailure(finish))
        sys.settrace(tracer)
        self._run(test)
        sys.settrace(None)
        return time.process_time(), lines

    def _patch(self, file, change, tests, finish):
        """Gives the function its faulty code in place, so that all who have imported it get the fault."""
        definition, source = change
        key = file, definition.name, min(node.lineno for node in (definition, *definition.decorator_list))
        pending = [compile(source, file, "exec", __future__.annotations.compiler_flag)]
        while (code := pending.pop()) and (file, code.co_name, code.co_firstlineno) != key:
            pending += [inner for inner in code.co_consts if isinstance(inner, CodeType)]
        for function in self.functions[key]:
            function.__code__ = code
        self.plugins.register(_FirstFailure(finish))
        for test in tests:
            _allow(self.seconds[test])
            self._run(test)
        return SURVIVED, None

    def _import_again(self, file, source, tests, finish):
        for name in [name for name in sys.modules if name.partition(".")[0] in ("deczx_proofs", "tests")]:
            del sys.modules[name]
        get_code = SourceFileLoader.get_code
        SourceFileLoader.get_code = lambda loader, name: (
            compile(source, file, "exec") if loader.path == file else get_code(loader, name)
        )
        for path in dict.fromkeys(test.partition("::")[0] for test in tests):
            _allow(1 + sum(self.seconds[test] for test in tests if test.startswith(path)))
            if pytest.main([*OPTIONS, path], [_FirstFailure(finish)]):
                return FAILED, None
        return SURVIVED, None
