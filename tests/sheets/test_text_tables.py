import pytest

from sheets import Question, Unreadable, find_header, read_tables


def texts(content, **options):
    return [[cell.text for cell in row] for row in read_tables(content, "a", **options)[0].rows]


@pytest.mark.parametrize(
    ("heading", "encoding"),
    [
        *(("Prüfling (µm)", name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        *((heading, name) for heading in ("Prüfling Größe (µm)", "Set point (°C)", "Écart mesuré à 20 °C")
          for name in ("cp1252", "mac-roman", "cp850")),
        ("Nominal (µm)", "cp850"),
        ("Desviación señal", "cp1252"),
        ("Номинал, мм", "cp1251"),
        ("ДАТА, ММ", "cp1251"),
        ("Показание прибора", "cp866"),
        ("Wartość błędu", "cp1250"),
        ("Naměřená hodnota", "cp1250"),
        ("Ölçüm değeri", "cp1254"),
        ("測定値の平均", "cp932"),
        ("측정값 평균", "cp949"),
        *((heading, "cp949") for heading in ("기준값", "평균", "일련번호", "제조사 모델명", "한국계측기술 주식회사")),
        *((heading, "gbk") for heading in ("测量值读数", "测量", "平均", "北京精密机床厂", "标称值", "平均值")),
        *((heading, "big5") for heading in ("測量值讀數", "標稱值", "誤差")),
    ],
)  # fmt: skip
def test_the_encoding_is_found(heading, encoding):
    assert texts(f"{heading};b\r\n1;2\r\n".encode(encoding)) == [[heading, "b"], ["1", "2"]]


def test_text_that_reads_as_well_in_korean_as_in_chinese_is_asked_about():
    content = "鲍伯;b\n1;2\n".encode("gbk")
    with pytest.raises(Question) as asked:
        texts(content)
    (right,) = [choice.value for choice in asked.value.choices if choice.label == "鲍伯"]
    assert texts(content, encoding=right)[0] == ["鲍伯", "b"]


def test_a_stray_byte_does_not_spoil_utf_8():
    assert texts("µm;°C;".encode() + b"\xe4") == [["µm", "°C", "ä"]]


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ('Name,Address\n"A; B","1 Road\nTown"\n', [["Name", "Address"], ["A; B", "1 Road\nTown"]]),
        ("Name;Town\nA, B and C;X, Y\n", [["Name", "Town"], ["A, B and C", "X, Y"]]),
        ("Name,Note\nA,x; y\nB,z\n", [["Name", "Note"], ["A", "x; y"], ["B", "z"]]),
        ("Name\nNorth Works Ltd\n", [["Name"], ["North Works Ltd"]]),
        ('Model,Serial\nCalliper 6",="007"\n', [["Model", "Serial"], ['Calliper 6"', "007"]]),
        (
            "Model,Serial\nM 25 300,0012\nM 50 300,0013\n",
            [["Model", "Serial"], ["M 25 300", "0012"], ["M 50 300", "0013"]],
        ),
    ],
)
def test_the_separator_is_found(text, rows):
    assert texts(text.encode()) == rows


@pytest.mark.parametrize(
    ("text", "expected", "row"),
    [
        ("Serial,Model\n1,A\n", (), 0),
        ("Instruments\nExported:,today\n\nSerial,Model,Owner\nX,A,B\n", (), 3),
        ("Lab,North,Page,One\nSerial No.,Model,,\n1,A,,\n", ("serial no", "MODEL"), 1),
    ],
)
def test_the_header_is_found_below_titles(text, expected, row):
    assert find_header(read_tables(text.encode(), "a")[0], expected) == row


def test_a_table_without_names_has_no_header():
    with pytest.raises(Unreadable, match="names the columns"):
        find_header(read_tables(b"1,2,3\n4,5,6\n", "a")[0])
