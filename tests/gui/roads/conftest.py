from tests.roads.fixtures import city, prepared_city, prepared_town, town, town_file  # noqa: F401
