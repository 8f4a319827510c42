"""Notes on roads, positions and addresses."""

WORDING: dict[str, str | tuple[str, str]] = {
    "roads:far": "Far from any road of this map, so left unassigned: {names}. "
    "Check the positions, or use a larger map.",
    "roads:cut_off": "No road leads there and back, so left unassigned: {names}. "
    "The cause may be an island, a barrier or a limit on size. Move the pin to where a {vehicle} can stop.",
    "roads:for_other_vehicles": "No road that a {vehicle} may use leads there and back, "
    "so left to the other vehicles: {names}.",
    "roads:moved": "A {vehicle} cannot reach the nearest road, so measured to another, this far away: {names}.",
    "roads:off_road": "Some way from the nearest usable road, and measured to that road: {names}.",
    "roads:the_depot": "the depot",
    "roads:one_profile": "Only a map extract tells vehicles apart, so signs for trucks are not applied to {names}.",
    "roads:measured_again": "The roads were measured again, as an earlier version missed some limits and bans. "
    "Times may differ.",
    "source:straight_lines": "Distances are straight lines.",
    "source:estimates": "Distances are estimates: straight lines, at {speed:speed} before traffic.",
    "source:estimates_with_detour": "Distances are estimates: straight lines × {detour:number}, "
    "at {speed:speed} before traffic.",
    "source:table": "{origin}.",
    "source:table_with_gaps": "{origin}; legs to and from {places:and} are straight-line estimates.",
    "source:outdated": "{source} An earlier version measured them, and missed some limits and bans: "
    "choose the map again.",
    "source:further_vehicle": "{origin} and a {vehicle}",
    "source:instance": "Distances come from the instance file",
    "source:map": "Distances and times follow the roads of {name}, for a {vehicle}",
    "source:server": "Distances and times follow the roads, from the server {name}",
    "source:matrix_of_distances": "Distances come from {matrix}, at {speed:speed} before traffic",
    "source:matrix_of_times": "Driving times{periods} come from {matrix}, and distances are estimates",
    "source:matrix_of_both": "Distances and times{periods} come from {matrix}",
    "source:periods": (" for {count:whole} period", " for {count:whole} periods"),
    "source:named_matrix": "the matrix {name}",
    "source:matrix": "the matrix",
    "position:far": "Is {place} in the right place? It is {distance:distance} from all others.",
    "position:by_address": ("{count:whole} place located by address.", "{count:whole} places located by address."),
    "position:remembered": (
        "{count:whole} place located as on an earlier day.",
        "{count:whole} places located as on an earlier day.",
    ),
    "position:pin_moved": "Not at the sheet's coordinates, but where you moved the pin: {names}.",
    "address:not_looked_up": "It has not been looked up.",
    "address:no_street": "The map has no such street.",
    "address:several_streets": "The map has more than one street that this could mean.",
    "address:similar_street": "The map has only a street with a similar name.",
    "address:similar_street_and": "The map has only a street with a similar name. {doubt}",
    "address:several_places": "The map has this address in more than one place.",
    "address:unconfirmed": 'The map does not confirm "{words}" here.',
    "address:no_number": "It has no house number.",
    "address:unknown_number": "The map has no number {number} in this street.",
    "address:between": "The map has no number {number} in this street. It is estimated between {below} and {above}.",
    "address:next_door": "The map has no number {number} in this street. It is estimated at its neighbour, {other}.",
    "server:unknown": "The server knows no such address.",
    "server:several_places": "The server has this address in more than one place.",
    "server:no_number": "The server found the street or area, but not the house number.",
    "server:other_street": "The server found a street with another name.",
    "server:other_postcode": "The server found it under another postcode, {postcode}.",
    "server:unconfirmed": 'The server does not confirm "{words}".',
    "server:far": "It is {distance:distance} from the depot.",
}
