"""Search methods that go through a construction systematically, and build only the codes that improve a cell."""
