"""What only the window says, since it can point to its own tabs and menus."""

WORDING: dict[str, str | tuple[str, str]] = {
    "reason:faulty_row": "Left out, since its row is faulty. {fault} {remedy}",
    "mend:late": "Visit it earlier, move it to another van, or improve the plan.",
    "mend:load": "Move a stop to another van, or unload on the way.",
    "mend:feature": "Move it to a van that has it.",
    "mend:shift": "Move a stop to another van, or extend the shift.",
    "mend:long_route": "Move a stop to another van.",
    "mend:break": "Move a stop, or widen the hours of the break.",
    "mend:no_road": "Check the supplier's position.",
    "mend:fleet": "Raise the number under Fleet or tick the van in, or empty this route.",
    "mend:trips": "Remove an unloading, or allow more trips under Fleet.",
    "mend:vehicle": "Move it to a van that may call there.",
    "mend:depot": "Send the unloading to another depot.",
    "mend:depot_hours": "Move the unloading, or send it to another depot.",
    "mend:cut_off": "Unload sooner after it, or visit it on an earlier trip.",
    "mend:release": "Deliver it on a later trip.",
    "mend:delivery": "Put it back on the van that carries its goods.",
    "mend:out_of_service": "Move its stops to other vans, or replan the rest of the day.",
}
# In place of the wording that the command line, the API and exports have for the same code.
INSTEAD: dict[str, str | tuple[str, str]] = {
    "remedy:fault": "Mend it under Suppliers, or right-click here to dismiss it.",
}
