"""The optional sheets of materials: bills, stock, what is on its way, and what customers want."""

from dataclasses import replace

from xlsched.schema.fields import Field, export_field
from xlsched.schema.side_sheets import SIDE_SHEETS, WHAT_IF, SideSheet

ITEM_UNIT = export_field("Item unit", "name", "Such as kg. It must be the same wherever the item is named.")
RECEIPT_DATE = Field("Date", "moment", "When they come. A date alone is the day's beginning.", True)

MATERIAL_SHEETS = {
    "Materials": SideSheet(
        "The bill of materials: what each product is made of.",
        [
            Field("Product", "name", "The parent. It may stand on its first row only."),
            Field("Component", "name", "An item that goes into it.", True),
            Field("Quantity", "number", "So many for each piece.", True),
            Field("Step", "step", "It is taken when this step starts. Blank: the first."),
            Field("Scrap", "share", "So much more is taken, as 5 %."),
            export_field("Base quantity", "number", "The Quantity is for so many pieces."),
            export_field("Job", "name", "Instead of Product. The Quantity is then that order's whole need."),
            export_field(
                "Level", "text", "In an indented bill: the row goes into the last one with a lower Level."
            ),
            export_field("Issued", "number", "What the Job has taken already."),
            export_field("Valid from", "date", "The row counts if the Start is not before this."),
            export_field("Valid to", "date", "The row counts if the Start is not after this day."),
            ITEM_UNIT,
            WHAT_IF,
        ],
    ),
    "Items": SideSheet(
        "The stock, and how more is got. A component that is neither listed nor made is not tracked.",
        [
            Field("Item", "name", "As under Product or Component.", True),
            Field("On hand", "balance", "The stock at the Start. Several rows add up."),
            Field("Lead time", "duration", "It can be bought, and comes so long after. Nights count too."),
            Field("Least lot", "number", "No less is made or bought."),
            Field("Lot multiple", "number", "Lots are multiples of this."),
            Field("Greatest lot", "number", "More is cut into several lots."),
            Field("Yield", "share", "The share of started pieces that are good, as 95 %."),
            Field("Safety stock", "number", "It may be used, and is filled up last."),
            export_field("Scrap", "share", "Instead of Yield: the share of started pieces that are lost."),
            export_field("Reserved", "number", "The part of On hand that is for orders outside this book."),
            replace(
                export_field(
                    "Make or buy", "choice", "buy: it is bought, even if it has a routing or a bill."
                ),
                choices=("make", "buy"),
            ),
            ITEM_UNIT,
            WHAT_IF,
        ],
    ),
    "Receipts": SideSheet(
        "What is ordered, and will arrive.",
        [
            Field("Item", "name", "As on Items.", True),
            Field("Quantity", "number", "So many are ordered.", True),
            RECEIPT_DATE,
            Field("Reference", "name", "Such as the number of the purchase order."),
            Field("Received", "number", "So many of them have come already."),
            export_field("Requested date", "moment", "It counts where the Date is blank."),
            export_field("Status", "text", "Rows that are done, on hold or cancelled do not count."),
            ITEM_UNIT,
            WHAT_IF,
        ],
    ),
}
DEMAND = SideSheet(
    "What customers want. It is served from stock if it can be, and otherwise made or bought.",
    [
        Field("Order", "name", "A name or number."),
        Field("Item", "name", "As on Items or Routings.", True),
        Field("Quantity", "number", "So many pieces.", True),
        Field("Due", "deadline", "When they are wanted. Or quote, to ask.", choices=("quote",)),
        Field("Weight", "number", "The order's importance; 1 if blank."),
        WHAT_IF,
    ],
)
"""It is read as a sheet of jobs is: Order as Job, and Item as Product."""
OF_DEMAND = (
    "Job",
    "Product",
    "Quantity",
    "Due",
    "Weight",
    "Release",
    "Hard deadline",
    "Early cost",
    "Late cost",
)
"""The columns of a job sheet that mean the same for a demand."""

OF_SUPPLY = ("Lead time", "Least lot", "Lot multiple", "Greatest lot", "Yield", "Safety stock")
STOCK_FIGURES = ("On hand", *OF_SUPPLY, "Reserved", "Received", "Issued")

ALL_SIDES = SIDE_SHEETS | MATERIAL_SHEETS
MATERIAL_HEADERS = tuple(
    dict.fromkeys(each.name for side in MATERIAL_SHEETS.values() for each in side.columns)
)
