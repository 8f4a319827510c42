"""A table of stops as jobs: the day, the goods, the orders and the routes that its rows mean."""
