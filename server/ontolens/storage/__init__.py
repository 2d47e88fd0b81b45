"""The data folder: its layout, its databases and the manifest that makes a change visible."""
