import importlib
import unittest
import warnings

import vgm


def need(module):
    try:
        return importlib.import_module(module)
    except ImportError:
        raise unittest.SkipTest(f"needs {module}")


class Case(unittest.TestCase):
    """A warning of vgm that a test does not expect fails it."""

    def setUp(self):
        self.s = vgm.Session()
        catcher = warnings.catch_warnings()
        catcher.__enter__()
        self.addCleanup(catcher.__exit__, None, None, None)
        warnings.simplefilter("error", vgm.Warning)
