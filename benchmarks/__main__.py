"""python -m benchmarks DATA_FOLDER [NAME...]: prints the tables of docs/benchmarks.md."""

import argparse
from pathlib import Path

from benchmarks import (
    browser,
    classroom,
    factory,
    job_shop,
    materials,
    one_machine,
    ovens,
    replanning,
    searches,
    shop_floor,
    workbooks,
)
from benchmarks.harness import machine

BENCHMARKS = {
    benchmark.__name__: benchmark
    for benchmark in (
        *(
            job_shop.taillard_80,
            job_shop.taillard_peer,
            job_shop.max_penalty,
            job_shop.proofs,
            job_shop.large_shops,
        ),
        *(
            shop_floor.brandimarte,
            shop_floor.shop_tardiness,
            shop_floor.wt40,
            shop_floor.setups_tardiness,
            shop_floor.large_flexible,
            shop_floor.large_job_shops,
            shop_floor.crews,
            shop_floor.hybrid_flow_shops,
            shop_floor.projects,
            shop_floor.staffed_tardiness,
            searches.special_searches,
            shop_floor.batch_lateness,
            shop_floor.random_floors,
            shop_floor.every_feature,
        ),
        *(classroom.flow_shops, classroom.classic_methods),
        *(factory.five_plants, factory.five_seeds, factory.healthy_plants, factory.large_plants),
        *(materials.assemblers, materials.netting),
        *(replanning.events, replanning.week, replanning.large_plant_again, replanning.what_if),
        *(ovens.small_capacity, ovens.table_1, ovens.large_capacity, ovens.bin_packing, ovens.quantities),
        *(one_machine.fronts, one_machine.sequences),
        *(
            workbooks.large_books,
            workbooks.refusals,
            workbooks.odd_books,
            workbooks.start_up,
            workbooks.drop_folder,
            browser.web_page,
        ),
    )
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public data sets")
    parser.add_argument("names", nargs="*", help=f"all by default: {', '.join(BENCHMARKS)}")
    arguments = parser.parse_args()
    print(machine())
    for name in arguments.names or BENCHMARKS:
        BENCHMARKS[name](arguments.data)
