from ..functions import Function

ROOT_FORMS: list[Function] = []
