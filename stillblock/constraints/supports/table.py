"""The package that holds the rules of each kind of support."""

from stillblock.constraints.supports import isolators, piles, soil

SUPPORTS = {"soil": soil, "springs": soil, "piles": piles, "isolators": isolators}
