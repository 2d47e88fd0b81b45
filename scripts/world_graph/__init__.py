"""The parts of build_world_graph.py."""
