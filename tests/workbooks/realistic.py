"""Workbooks in several people's styles. Each maker gives the workbook, and the changes to try on it."""

from datetime import date

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table


def book_of(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title.replace("_", " "))
        for row in rows:
            sheet.append(row)
    return book


def define(book, **names):
    for name, text in names.items():
        book.defined_names[name] = DefinedName(name, attr_text=text)


def validate(sheet, address, **rule):
    validation = DataValidation(showErrorMessage=True, **rule)
    validation.add(address)
    sheet.add_data_validation(validation)


def beam():
    """Caption, symbol, value and unit in a row."""
    book = book_of(
        Beam=[
            ["Simply supported beam"],
            [],
            ["Span", "L", 6, "m"],
            ["Line load", "w", 12.5, "kN/m"],
            ["Young's modulus", "E", 210, "GPa"],
            ["Second moment of area", "I", 83.6, "10^6 mm4"],
            ["Section modulus", "W", 557, "cm³"],
            ["Allowable stress", "fy", 235, "MPa"],
            ["Temperature rise", "dT", 30, "°C"],
            [],
            ["Bending moment", "M", "=C4*C3^2/8", "kNm"],
            ["Stress", "s", "=C11*1000/C7", "MPa"],
            ["Deflection", "d", "=5*C4*(C3*1000)^4/(384*C5*1000*C6*10^6)", "mm"],
            ["Expansion", "dL", "=1.2E-05*C9*C3*1000", "mm"],
            ["Verdict", None, '=IF(C12<=C8,"OK","Over by "&ROUND(C12/C8*100-100,1)&"%")'],
        ]
    )
    validate(book["Beam"], "C3", type="decimal", operator="between", formula1="0.5", formula2="30")
    validate(book["Beam"], "C5", type="decimal", operator="greaterThan", formula1="0")
    return book, [{"Beam!C3": 11, "Beam!C4": 20}, {"Beam!C7": 0}, {"Beam!C4": -3, "Beam!C9": -12.5}]


def bolts():
    """Defined names, lists to choose from, and tables on a sheet of their own."""
    sizes = [("M6", 6, 20.1), ("M8", 8, 36.6), ("M10", 10, 58), ("M12", 12, 84.3), ("M16", 16, 157)]
    book = book_of(
        Joint=[
            ["Size:", "M10"],
            ["Grade:", 8.8],
            ["Number of bolts (N):", 4],
            ["Load [kN]:", 60],
            ["Preload:", 0.75],
            ["Lubricated?", False],
            ["Extra load [kN]:", None],
            [],
            ["Stress area [mm²]", "=VLOOKUP(Size,Sizes,3,FALSE)"],
            ["Yield strength [MPa]", "=INDEX('Bolt data'!F2:F4,MATCH(Grade,'Bolt data'!E2:E4,0))"],
            ["Safety factor", "=VLOOKUP(B4,'Bolt data'!H2:I4,2)"],
            ["Torque [N·m]", "=IF(B6,0.14,0.2)*B5*B9*B10*VLOOKUP(Size,'Bolt data'!A:B,2,0)/kilo"],
            ["Utilisation", "=(B4+B7)*kilo*B11/(B3*B9*B10)"],
            ["Holds", "=AND(B4>=0,(B4+B7)*kilo*B11<=B3*B9*B10)"],
        ],
        Bolt_data=[["Size", "d", "As", None, "Grade", "Re", None, "From load", "Factor"], *sizes],
    )
    data, joint = book["Bolt data"], book["Joint"]
    for row, values in enumerate([(4.6, 240, 0, 1.5), (8.8, 640, 50, 1.35), (10.9, 900, 200, 1.25)], 2):
        for column, value in zip("EFHI", values, strict=True):
            data[f"{column}{row}"] = value
    define(book, Size="Joint!$B$1", Grade="Joint!$B$2", Sizes="'Bolt data'!$A$2:$C$6", kilo="1000")
    joint["B5"].number_format = joint["B13"].number_format = "0%"
    validate(joint, "B1", type="list", formula1="'Bolt data'!$A$2:$A$6")
    validate(joint, "B2", type="list", formula1='"4.6,8.8,10.9"')
    validate(joint, "B3", type="whole", operator="greaterThanOrEqual", formula1="1")
    return book, [
        {"Joint!B1": "M16", "Joint!B2": 10.9, "Joint!B4": 200, "Joint!B6": True},
        {"Joint!B1": "M6", "Joint!B4": 49.999, "Joint!B7": 12, "Joint!B5": 0.9},
        {"Joint!B4": -1},
    ]


def loan():
    """Dates, percentages and a schedule that was filled down."""
    rows = [
        ["Amount", 20000],
        ["Annual rate", 0.065],
        ["Months", 24],
        ["First payment", date(2024, 1, 31)],
        ["Payment", "=-PMT(B2/12,B3,B1)"],
        ["Total interest", "=SUM(C11:C34)"],
        ["Last payment", "=EDATE(B4,B3-1)"],
        [],
        ["No.", "Due", "Interest", "Balance"],
        [0, None, None, "=B1"],
    ]
    for row in range(11, 35):
        due, running = f"=EDATE($B$4,A{row}-1)", f"IF(A{row}<=$B$3"
        interest, balance = f"={running},D{row - 1}*$B$2/12,0)", f"=D{row - 1}+C{row}-{running},$B$5,0)"
        rows.append([f"=A{row - 1}+1", due, interest, balance])
    book = book_of(Loan=rows)
    book["Loan"]["B2"].number_format = "0.0%"
    for address in ["B7", *(f"B{row}" for row in range(11, 35))]:
        book["Loan"][address].number_format = "yyyy-mm-dd"
    return book, [{"Loan!B2": 0, "Loan!B3": 10}, {"Loan!B1": 777.77, "Loan!B4": date(2023, 11, 30)}]


def pipes():
    """Headings above the values, in German, with interpolation and an array formula."""
    between = "INDEX({0}8:{0}12,D5):INDEX({0}8:{0}12,D5+1)"
    viscosity = f"=FORECAST(C2,{between.format('B')},{between.format('A')})"
    friction = "=IF(B5<2300,64/B5,0.3164*B5^-0.25)"
    book = book_of(
        Rohr=[
            ["Durchmesser [mm]", "Geschwindigkeit (m/s)", "Temperatur [°C]", "Länge [m]"],
            [50, 1.5, 25, 120],
            [],
            ["Viskosität", "Re", "λ", "Zeile", "Druckverlust [kPa]", "Nächster Stützwert"],
            [viscosity, "=B2*A2/1000/(A5*10^-6)", friction, "=MATCH(C2,A8:A12)", "=C5*D2/A2*500*B2^2"],
            [],
            ["T", "ν"],
            *[(0, 1.79), (20, 1.0), (40, 0.658), (60, 0.475), (100, 0.294)],
        ]
    )
    nearest = "=INDEX(A8:A12,MATCH(MIN(ABS(A8:A12-C2)),ABS(A8:A12-C2),0))"
    book["Rohr"]["F5"] = ArrayFormula("F5", nearest)
    return book, [{"Rohr!B2": 0.01, "Rohr!C2": 85}, {"Rohr!C2": 40}, {"Rohr!C2": -5}]


def takeoff():
    """A table with structured references, and a summary before it."""
    mass = "=Parts[[#This Row],[Count]]*Parts[[#This Row],[Each]]"
    parts = [[f"P{n}", ["steel", "brass", "nylon"][n % 3], n % 5 + 1, n * 0.35, mass] for n in range(1, 41)]
    book = book_of(
        Summary=[
            ["Material", "steel"],
            ["Allowances"],
            ["Welds", 0.02],
            ["Paint", 0.01],
            ["Waste", 0.05],
            ["Mass of material (kg)", "=SUMIF(Parts[Material],B1,Parts[Mass])*(1+SUM(B3:B5))"],
            ["Total mass (kg)", "=SUBTOTAL(109,Parts[Mass])"],
        ],
        List=[["Part", "Material", "Count", "Each", "Mass"], *parts],
    )
    book["List"].add_table(Table(displayName="Parts", ref="A1:E41"))
    return book, [{"Summary!B1": "BRASS", "Summary!B4": 0.2}, {"Summary!B1": "oak"}]
