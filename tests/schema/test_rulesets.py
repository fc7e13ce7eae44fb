"""The JSON Schema accepts every ruleset of the project, and catches slips."""

import json
import subprocess
import sys
from pathlib import Path

import jsonschema
import yaml


class Loader(yaml.SafeLoader):
    """Reads dates as text, as editors do."""


Loader.add_constructor("tag:yaml.org,2002:timestamp", Loader.construct_scalar)
schema = json.loads(subprocess.check_output([sys.argv[1], "schema"]))
jsonschema.Draft7Validator.check_schema(schema)
validator = jsonschema.Draft7Validator(schema)


def read(path):
    return yaml.load(Path(path).read_text(), Loader)


rulesets = [*Path("rulesets").glob("*/*.yaml"), *Path("examples").glob("*.yaml")]
assert len(rulesets) >= 9
for path in rulesets:
    validator.validate(read(path))
validator.validate({"id": "with-every-fact"} | read("rulesets/facts.yaml"))
for slip in ["unknown-key", "unknown-effect"]:
    assert not validator.is_valid(read(f"tests/broken/{slip}.yaml")), slip
print(f"{len(rulesets)} rulesets fit the schema")
