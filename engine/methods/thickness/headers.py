"""Headers under which inspection records keep these columns, the surest first."""

from ...shared import headers

TAG = (
    *(each for each in headers.TAG if each != "id"),
    "line",
    "line no",
    "line number",
    "line id",
    "管线号",
    "管道编号",
)
_POINTS = ("cml", "tml", "location", "point", "test point", "measuring point", "measurement point", "测点", "测厚点")
CML = tuple(f"{name}{suffix}" for name in _POINTS for suffix in ("", " id", " no", " number", " name", "编号"))
DATE = (
    *("reading date", "measurement date", "inspection date", "survey date", "date measured", "date of reading"),
    *("date of inspection", "insp date", "current date", "日期", "测量日期", "检测日期", "测厚日期"),
    *("survey year", "inspection year", "year"),
)
THICKNESS = (
    *("measured thickness", "actual thickness", "wall thickness", "reading", "thickness reading", "ut reading"),
    *(
        "measured wall",
        "measured",
        "t actual",
        "actual t",
        "current thickness",
        "current reading",
        "thk",
        "wall",
        "实测壁厚",
        "实测厚度",
        "壁厚",
        "厚度",
    ),
)
# Points round one location: angles, clock positions, sides, and numbered readings.
POINT = (
    r"(?:(?:thickness|reading|thk|ut) ?[-@]? ?)?"
    r"(?:\d{1,3} ?(?:°|º|deg\.?|degrees?|度)|0|45|90|120|135|180|225|240|270|315|3|6|9|12"
    r"|(?:0?[1-9]|1[0-2]) ?(?:o['’ ]?clock|:00(?::00)?|点钟?)"
    r"|top|bottom|side(?: ?[12ab])?|left|right|north|south|east|west|[nesw]|[ns][ew]|intrados|extrados|[上下左右])"
    r"|(?:thickness|reading|thk|ut|point|pt|t) ?#? ?[1-9]\d?"
)
IGNORE = ("reason to ignore", "ignored", "exclude", "excluded")
# A bare “minimum thickness” is not here: it is as often the thinnest reading.
REQUIRED = (
    *("required thickness", "minimum required thickness", "min required thickness", "minimum required", "t-min"),
    *(
        "t required",
        "t req",
        "retirement thickness",
        "minimum allowable thickness",
        "min allowable thickness",
        "minimum allowable",
        "min allowable",
        "mawt",
        "最小允许壁厚",
        "最小要求壁厚",
    ),
)
NOMINAL = (
    "nominal thickness",
    "nominal wall thickness",
    "nominal wt",
    "t nom",
    "original thickness",
    "公称壁厚",
    "名义厚度",
    "原始壁厚",
)
INSTALLED = (
    "install date",
    "installation date",
    "date installed",
    "in service date",
    "in service",
    "投用日期",
    "安装日期",
)
RESTART = ("restart date", "replaced", "replacement date", "date replaced", "更换日期")
CIRCUIT = ("circuit id", "circuit no", "corrosion circuit", "corrosion loop", "loop", "腐蚀回路")
ALLOWABLE = ("许用应力",)
YIELD = ("yield", "yield stress", "smys", "屈服强度")
TENSILE = ("tensile", "ultimate tensile strength", "uts", "smts", "抗拉强度")
CLASS = ("piping class", "inspection class", "api class", "api 570 class", "service class")
