"""Headers under which people keep the columns that several tables have, the surest first."""

TAG = (
    *("tag no", "tag number", "tag id", "equipment tag", "asset tag", "位号", "设备位号", "equipment id", "asset id"),
    *("functional location", "equipment no", "equipment number", "asset no", "设备编号", "equipment", "asset", "id"),
    *("equip no", "equip id", "item no", "assetnum", "plant item", "plant item no"),
)
NAME = ("名称", "item", "description")
WEIGHT = ("weights", "weighting", "local weight", "权重", "权值", "权重系数")
FIRST = ("first", "item 1", "item a", "criterion 1", "criterion a", "variable 1", "row")
SECOND = ("second", "item 2", "item b", "criterion 2", "criterion b", "variable 2", "column")
