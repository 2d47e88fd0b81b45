"""Indexing and scanning on a Dask cluster. Dask schedules, retries and recovers; this only describes the work."""
