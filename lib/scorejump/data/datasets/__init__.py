"""The data sets that go by a name: their addresses, downloads and files."""
