"""A route's one colour, on screen and on paper."""

# Okabe and Ito's and Paul Tol's colour-blind-safe hues, less those that vanish on white or on dark grey.
ROUTE_COLOURS = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#D55E00",
    "#999933",
    "#AA4499",
    "#44AA99",
    "#CC6677",
    "#7766CC",
    "#8A8A8A",
)


def route_colour(index: int) -> str:
    """`index` is the route's place in `Plan.routes`."""
    return ROUTE_COLOURS[index % len(ROUTE_COLOURS)]
