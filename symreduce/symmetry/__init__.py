"""Symmetries, groups and the description of their variables; families, libraries and structure."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.symmetry._automorphisms import automorphism_group
    from symreduce.symmetry._burnside import count_classes
    from symreduce.symmetry._census import fixed_assignments
    from symreduce.symmetry._decomposition import direct_factors, wreath_split
    from symreduce.symmetry._factors import Factor, factors_of
    from symreduce.symmetry._families import board_group, one_hot_group
    from symreduce.symmetry._group import (
        Group,
        group_of,
        known_order,
        known_swaps,
        ranked,
        redescribed,
        relabelled,
        stabiliser_chain,
        with_known_order,
    )
    from symreduce.symmetry._interchangeable import as_renaming, with_interchangeable
    from symreduce.symmetry._large import signed_generators, swaps_and_others
    from symreduce.symmetry._layout import (
        MAX_AXES,
        ORDERS,
        AxisName,
        Blocks,
        Layout,
        Order,
        ShapeLike,
        axis_name,
        axis_number,
        is_shape,
        known_layout,
        make_layout,
        matrix_group,
        parse_shape,
        replace_order,
    )
    from symreduce.symmetry._library import LIBRARIES, library_entries, library_groups, order_filter
    from symreduce.symmetry._maps import Literals32, SignedMaps
    from symreduce.symmetry._permutations import (
        Partition,
        Permutation,
        compose,
        conjugate,
        cycle_text,
        cycles,
        from_cycles,
        inverse,
        moved_orbits,
        orbits,
        padded,
        support,
    )
    from symreduce.symmetry._swaps import Swaps
    from symreduce.symmetry._symmetry import (
        NEGATION,
        LiteralMap,
        Symmetry,
        ValueMap,
        VariableValue,
        from_points,
        literal_permutation,
        of_values,
        of_variables,
        on_points,
        product_of,
        renumbered_symmetry,
    )
    from symreduce.symmetry._variables import (
        MAX_SAT_VARIABLES,
        Shape,
        Variables,
        checked_names,
        checked_sizes,
        default_names,
        has_default_names,
        implied_domain,
        refuse_value_maps,
        stored_description,
    )
    from symreduce.symmetry.readers._detected import DETECTED_FORMAT, detected_from_json, is_detected_json
    from symreduce.symmetry.readers._dispatch import parse_marked
    from symreduce.symmetry.readers._literals import read_large_cycles
    from symreduce.symmetry.readers._short_names import parse_spec
    from symreduce.symmetry.readers._sympy import CycleNotationWarning, from_objects
    from symreduce.symmetry.readers.gap._text import parse_group
    from symreduce.symmetry.structure._axis import Axis
    from symreduce.symmetry.structure._cells import Cells
    from symreduce.symmetry.structure._chain import SignedChain
    from symreduce.symmetry.structure._negations import Echelon
    from symreduce.symmetry.structure._signed import (
        Signed,
        all_products,
        distinct,
        linked,
        mirrored,
        moved_variables,
        negation_of,
        power,
        prepend,
    )
    from symreduce.symmetry.structure._tables import Tables
else:
    offered_lazily(__name__)
