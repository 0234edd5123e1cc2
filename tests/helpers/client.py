"""For the tests of the Python client."""
import os

from helpers.processes import BINARY, ROOT

PROJECT = ROOT / "client/python"
HEATER = ROOT / "tests/client/heater.yaml"
PUMP = ROOT / "tests/client/pump.yaml"
# For a process of its own that uses the client of this checkout.
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(PROJECT / "src"), "PYTHONDONTWRITEBYTECODE": "1", "MODEBENCH": BINARY,
               "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
