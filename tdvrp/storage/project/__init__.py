"""The `.tdvrp` file, and saved traffic presets."""
