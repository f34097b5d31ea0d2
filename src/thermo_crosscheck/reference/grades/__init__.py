"""How far CoolProp itself can be trusted, and what stands in where it is contradicted."""
