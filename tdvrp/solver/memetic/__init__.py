"""The default search: annealing by ruin and recreate, inside a genetic algorithm."""
