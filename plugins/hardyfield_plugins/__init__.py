"""The bundled back ends. Each subpackage is an ordinary entry-point plug-in."""
