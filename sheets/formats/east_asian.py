"""Telling Japanese, Korean and Chinese code pages apart. The same bytes are often valid in all of the last three."""

import re

from metrology.language import gettext as _
from sheets.problems import Choice, Question

SCRIPTS = {"cp932": "\u3040-\u9fff", "cp949": "\uac00-\ud7a3", "gb18030": "\u4e00-\u9fff", "cp950": "\u4e00-\u9fff"}
# The commonest syllables and characters, and those of a lab's lists. Wrongly decoded text has few of them.
_KOREAN = (
    "가각간감강개객거건검게격결경계고공과관광교구국규균그근글금기길김나날남내너년노농눈는능니다단담당대더"
    "데도독동두드등디라란람래랑량러레력련령로록료루류률르른를름리린림립마막만말망매머메면명모목무문물미민"
    "밀바박반발방배백버번법베변별병보복본부분불브비빈사산삼상색생서석선설성세센소속손송수순술스습승시식신"
    "실심아안압액약양어업에엔여역연열영예오온와완외요용우운울원월위유율으은을음응의이인일임입자작장재저적"
    "전점정제조종좌주준중증지직진질짜차참처천철청체초최추축출충측치칭카캘커컴케코크클타탄태터테토통트특티"
    "파판퍼페편평포표품프플피하학한함합항해행허험현형호화확환회효후힘값횟뢰렬폭"
)
_CHINESE = (
    "的一是不了在人有我他中大上下到地出子生行方同成事多然法都用日年月高第外公司小前本新工合分重化心其面定"
    "度量示值差准平均次序名型格位部果明期委托客址器具表卡尺千力流阻率天秤程校正偏最允精密科技限份北京海州"
    "南西山深圳市省路街理制造研究所院品商家注境零往返回原始全基互交直容感功能字式物料加通光信息管控材金石"
    "油水港台安康利德宏永富美泰"
)
_SIMPLIFIED = (
    "测读数标称号单误结备编仪设规厂产压温湿电频质检验证书记录间时员户围辨确扩级别类状态说计业机械实国东广"
    "华苏为这个们来发对长宽点显块砝码针钟错项目参考际复性动气车钢铁贸团联系话邮县区镇"
)
_TRADITIONAL = (
    "測讀數標稱號單誤結備編儀設規廠產壓溫濕電頻質檢驗證書記錄間時員戶圍辨確擴級別類狀態說計業機械實國東廣"
    "華臺灣為這個們來發對長寬點顯塊砝碼針鐘錯項目參考際復性動氣車鋼鐵貿團聯系話郵縣區鎮準製股"
)
_JAPANESE = "".join(map(chr, range(0x3041, 0x30FD))) + "値読番号備考圧株会社温検験証称単点実機械気"
_COMMON = {
    "cp932": _CHINESE + _TRADITIONAL + _JAPANESE,
    "cp949": _KOREAN,
    "gb18030": _CHINESE + _SIMPLIFIED,
    "cp950": _CHINESE + _TRADITIONAL,
}
_LEAST_SHARE = 0.6
_LEAST_LEAD = 0.3


class Readings:
    """The words that a file has in each of these code pages in which it is valid."""

    def __init__(self, content: bytes) -> None:
        self.words: dict[str, list[str]] = {}
        for page, script in SCRIPTS.items():
            text = content[:1_000_000].decode(page, "replace")[:400_000]
            foreign = re.search(f"(?![{script}])[\u3400-\ud7a3\ue000-\uf8ff\ufffd\uff61-\uff9f]", text)
            if not foreign and re.search(f"[{script}]{{2}}", text):
                self.words[page] = re.findall(f"[{script}]+", text)
        self.ranked = sorted(self.words, key=self._share, reverse=True)

    def evident(self) -> str | None:
        """The one in which the text is mostly common characters, as it is in no other."""
        best, second, *_rest = [*map(self._share, self.ranked), 0, 0]
        return self.ranked[0] if best >= _LEAST_SHARE and best - second >= _LEAST_LEAD else None

    def possible(self) -> str | None:
        """The only one in which it is valid. Raises a Question if there are several."""
        # In Shift JIS the others' bytes are half-width kana, so what passes for it is Japanese.
        if len(self.words) < 2 or "cp932" in self.words:
            return next(iter(self.words), None)
        detail = _("The file's encoding cannot be told. Choose the one whose text reads right.")
        choices = (Choice(page, " ".join(self.words[page][:5])[:30]) for page in self.ranked)
        raise Question(detail, None, "encoding", choices)

    def _share(self, page: str) -> float:
        characters = "".join(self.words[page][:500])
        return sum(character in _COMMON[page] for character in characters) / len(characters)
