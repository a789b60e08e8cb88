"""A model as JSON data and back, so that a trace can carry it. Reading runs no code."""

from dataclasses import asdict, fields
from typing import Any

from cpviz.model.domain import Domain
from cpviz.model.expressions import KINDS, BoolVariable, Expression, Variable
from cpviz.model.hints.flattening import Assumption, Flattening, Phase
from cpviz.model.hints.pictures import PICTURES
from cpviz.model.model import Model
from cpviz.model.statements import Constraint, Objective, Place, Softness

Json = dict[str, Any]


def model_to_json(model: Model) -> Json:
    return {
        "name": model.name,
        "description": model.description,
        "variables": [variable_to_json(variable) for variable in model.variables],
        "constraints": [
            {"condition": _encode(c.condition), "name": c.given_name, "place": list(c.place)}
            | ({"soft": c.softness} if c.softness else {})
            for c in model.constraints
        ],
        "objective": _objective_to_json(model.objective) if model.objective else None,
        "search_first": [variable.index for variable in model.search_first],
        "pictures": [{"kind": picture.kind, **asdict(picture)} for picture in model.pictures],
        "flattening": asdict(model.flattening),
        "source_format": model.source_format,
        "warnings": model.warnings,
    } | ({"faster_hint": model.faster_hint} if model.faster_hint else {})


def model_from_json(data: Json) -> Model:
    model = Model(data["name"])
    variables = [variable_from_json(i, item) for i, item in enumerate(data["variables"])]
    model.variables = variables
    model.constraints = [
        Constraint(
            i,
            _decode(item["condition"], variables),
            item["name"],
            Place(*item["place"]),
            Softness(*_decode(item["soft"], variables)) if "soft" in item else None,
        )
        for i, item in enumerate(data["constraints"])
    ]
    if goal := data["objective"]:
        model.objective = Objective(
            _decode(goal["expression"], variables), goal["maximize"], goal["name"]
        )
    model.search_first = [variables[index] for index in data["search_first"]]
    model.pictures = [
        PICTURES[item["kind"]](**_decode_fields(item, variables))
        for item in data["pictures"]
        if item["kind"] in PICTURES
    ]
    flat = _decode_fields(data["flattening"], variables)
    flat["phases"] = tuple(Phase(*phase) for phase in flat["phases"])
    flat["assumptions"] = tuple(Assumption(*assumed) for assumed in flat["assumptions"])
    model.flattening = Flattening(**flat)
    _check_flattening(model.flattening, len(variables))
    model.describe(str(data.get("description", "")))
    model.source_format = str(data.get("source_format", ""))
    model.warnings = [str(warning) for warning in data.get("warnings", ())]
    model.faster_hint = dict(data.get("faster_hint", {}))
    return model


def _check_flattening(flattening: Flattening, variable_count: int) -> None:
    cited = [x for phase in flattening.phases for x in phase.variables]
    cited += [assumed.variable for assumed in flattening.assumptions]
    if flattening.introduced not in range(variable_count + 1) or any(
        x not in range(variable_count) for x in cited
    ):
        raise ValueError("the compiler's notes cite variables that the model does not have")


def variable_to_json(variable: Variable) -> Json:
    data: Json = {"name": variable.name, "domain": variable.domain.ranges}
    if variable.labels:
        data["labels"] = list(variable.labels.items())
    if isinstance(variable, BoolVariable):
        data["boolean"] = True
    return data


def variable_from_json(index: int, data: Json) -> Variable:
    kind = BoolVariable if data.get("boolean") else Variable
    domain = Domain((int(low), int(high)) for low, high in data["domain"])
    return kind(index, str(data["name"]), domain, dict(data.get("labels", ())))


def _objective_to_json(objective: Objective) -> Json:
    return {
        "expression": _encode(objective.expression),
        "maximize": objective.maximize,
        "name": objective.name,
    }


def _encode(content: object) -> object:
    if isinstance(content, Variable):
        return {"variable": content.index}
    if isinstance(content, Expression):
        saved = [part.name for part in fields(content) if part.metadata.get("saved", True)]
        return {"kind": content.kind} | {name: _encode(getattr(content, name)) for name in saved}
    if isinstance(content, tuple):
        return [_encode(item) for item in content]
    return content


def _decode(data: Any, variables: list[Variable]) -> Any:
    if isinstance(data, list):
        return tuple(_decode(item, variables) for item in data)
    if not isinstance(data, dict):
        return data
    if "variable" in data:
        return variables[data["variable"]]
    return KINDS[data["kind"]](**_decode_fields(data, variables))


def _decode_fields(data: Json, variables: list[Variable]) -> Json:
    return {name: _decode(item, variables) for name, item in data.items() if name != "kind"}
