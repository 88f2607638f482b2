"""The names under which drawings and reports give a standard or a heat treatment."""

import re
import unicodedata
from typing import Any

from pydantic import BeforeValidator

from gearlife.case.schema import option_spelling

# Patterns for the name in lower case, with letters and digits only. Another edition matches none, and is refused.
_ISO = "(din|bs|en|nf|uni|une)*iso"
_STANDARDS = {
    "gost": "(gost|гост)(21354((19)?87)?)?",
    "iso": f"{_ISO}(6336[1-6]?)?(2019)?",
    "iso-2006": f"{_ISO}(6336[1-6]?)?2006",
    "agma": "(ansi)?agma(2[01]01(d04)?)?",
}
# Nitrocarburizing and flame hardening are other processes, and have no name here.
_TREATMENTS = {
    "carburized": "(case|gas|vacuum)?carburiz(ed|ing|ation)((and)?(case)?(hardened|quenched))?|caseharden(ed|ing)|eh|"
    "einsatz(geh(ä|ae)rtet|h(ä|ae)rten)|aufgekohlt|c[eé]ment(é|e|ed|ation|ado|ación|ato|azione)|"
    "цемент(ация|ованная|ированная)|渗碳(淬火)?|浸炭(焼入れ?)?",
    "carbonitrided": "carbonitrid(ed|ing)|[ck]arbonitriert|carbonitrur(é|ation|ado|ación|ato|azione)|нитроцементация|"
    "碳氮共渗|浸炭窒化",
    "nitrided": "(gas|plasma|ion)?nitri(ded|ding|ert|eren)|nitrur(é|ation|ado|ación|ato|azione)|"
    "азотирован(ие|ная)|渗氮|氮化|窒化",
    "induction_hardened": "induction(harden(ed|ing))?|indukti(ons|v)(geh(ä|ae)rtet|h(ä|ae)rten)|(закалка)?твч|"
    "tremp[eé]parinduction|templ(e|ado)porinducción|tempra(to)?ainduzione|感应淬火|高频淬火|高周波焼入れ?",
    "through_hardened": "(through|thru)harden(ed|ing)|(quench(ed|ing)?|harden(ed|ing))(and)?temper(ed|ing)?|"
    "q(and)?t|v|verg(ü|ue)te[tn]|tremp[eé](et)?revenu|templ(e|ado)y?revenido|bonifica(to|do)?|"
    "(термо)?улучшен(ие|ная)|调质|調質",
}


def _own_name(patterns: dict[str, str], value: Any) -> Any:
    if not isinstance(value, str):
        return value
    plain = re.sub(r"[\W_]", "", option_spelling(unicodedata.normalize("NFKC", value[:100])))
    plain = plain.replace("ising", "izing").replace("isation", "ization")
    return next((name for name, pattern in patterns.items() if re.fullmatch(pattern, plain)), value)


def standard_called(name: str) -> str:
    """`iso` for `ISO 6336`. An unknown name comes back as it is."""
    own: str = _own_name(_STANDARDS, name)
    return own


AnyStandardName = BeforeValidator(lambda value: _own_name(_STANDARDS, value))
AnyTreatmentName = BeforeValidator(lambda value: _own_name(_TREATMENTS, value))
