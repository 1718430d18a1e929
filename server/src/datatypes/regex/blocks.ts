import type { CodeRange } from "./ast";

/** The blocks of Unicode 14, each with its first code point less the final 0. Each runs to the next; gaps have no name. */
const BLOCK_STARTS = `
BasicLatin:0 Latin-1Supplement:8 LatinExtended-A:10 LatinExtended-B:18 IPAExtensions:25 SpacingModifierLetters:2B
CombiningDiacriticalMarks:30 GreekandCoptic:37 Cyrillic:40 CyrillicSupplement:50 Armenian:53 Hebrew:59 Arabic:60
Syriac:70 ArabicSupplement:75 Thaana:78 NKo:7C Samaritan:80 Mandaic:84 SyriacSupplement:86 ArabicExtended-B:87
ArabicExtended-A:8A Devanagari:90 Bengali:98 Gurmukhi:A0 Gujarati:A8 Oriya:B0 Tamil:B8 Telugu:C0 Kannada:C8 Malayalam:D0
Sinhala:D8 Thai:E0 Lao:E8 Tibetan:F0 Myanmar:100 Georgian:10A HangulJamo:110 Ethiopic:120 EthiopicSupplement:138
Cherokee:13A UnifiedCanadianAboriginalSyllabics:140 Ogham:168 Runic:16A Tagalog:170 Hanunoo:172 Buhid:174 Tagbanwa:176
Khmer:178 Mongolian:180 UnifiedCanadianAboriginalSyllabicsExtended:18B Limbu:190 TaiLe:195 NewTaiLue:198
KhmerSymbols:19E Buginese:1A0 TaiTham:1A2 CombiningDiacriticalMarksExtended:1AB Balinese:1B0 Sundanese:1B8 Batak:1BC
Lepcha:1C0 OlChiki:1C5 CyrillicExtended-C:1C8 GeorgianExtended:1C9 SundaneseSupplement:1CC VedicExtensions:1CD
PhoneticExtensions:1D0 PhoneticExtensionsSupplement:1D8 CombiningDiacriticalMarksSupplement:1DC
LatinExtendedAdditional:1E0 GreekExtended:1F0 GeneralPunctuation:200 SuperscriptsandSubscripts:207 CurrencySymbols:20A
CombiningDiacriticalMarksforSymbols:20D LetterlikeSymbols:210 NumberForms:215 Arrows:219 MathematicalOperators:220
MiscellaneousTechnical:230 ControlPictures:240 OpticalCharacterRecognition:244 EnclosedAlphanumerics:246 BoxDrawing:250
BlockElements:258 GeometricShapes:25A MiscellaneousSymbols:260 Dingbats:270 MiscellaneousMathematicalSymbols-A:27C
SupplementalArrows-A:27F BraillePatterns:280 SupplementalArrows-B:290 MiscellaneousMathematicalSymbols-B:298
SupplementalMathematicalOperators:2A0 MiscellaneousSymbolsandArrows:2B0 Glagolitic:2C0 LatinExtended-C:2C6 Coptic:2C8
GeorgianSupplement:2D0 Tifinagh:2D3 EthiopicExtended:2D8 CyrillicExtended-A:2DE SupplementalPunctuation:2E0
CJKRadicalsSupplement:2E8 KangxiRadicals:2F0 :2FE IdeographicDescriptionCharacters:2FF CJKSymbolsandPunctuation:300
Hiragana:304 Katakana:30A Bopomofo:310 HangulCompatibilityJamo:313 Kanbun:319 BopomofoExtended:31A CJKStrokes:31C
KatakanaPhoneticExtensions:31F EnclosedCJKLettersandMonths:320 CJKCompatibility:330 CJKUnifiedIdeographsExtensionA:340
YijingHexagramSymbols:4DC CJKUnifiedIdeographs:4E0 YiSyllables:A00 YiRadicals:A49 Lisu:A4D Vai:A50
CyrillicExtended-B:A64 Bamum:A6A ModifierToneLetters:A70 LatinExtended-D:A72 SylotiNagri:A80 CommonIndicNumberForms:A83
Phags-pa:A84 Saurashtra:A88 DevanagariExtended:A8E KayahLi:A90 Rejang:A93 HangulJamoExtended-A:A96 Javanese:A98
MyanmarExtended-B:A9E Cham:AA0 MyanmarExtended-A:AA6 TaiViet:AA8 MeeteiMayekExtensions:AAE EthiopicExtended-A:AB0
LatinExtended-E:AB3 CherokeeSupplement:AB7 MeeteiMayek:ABC HangulSyllables:AC0 HangulJamoExtended-B:D7B
HighSurrogates:D80 HighPrivateUseSurrogates:DB8 LowSurrogates:DC0 PrivateUseArea:E00 CJKCompatibilityIdeographs:F90
AlphabeticPresentationForms:FB0 ArabicPresentationForms-A:FB5 VariationSelectors:FE0 VerticalForms:FE1
CombiningHalfMarks:FE2 CJKCompatibilityForms:FE3 SmallFormVariants:FE5 ArabicPresentationForms-B:FE7
HalfwidthandFullwidthForms:FF0 Specials:FFF LinearBSyllabary:1000 LinearBIdeograms:1008 AegeanNumbers:1010
AncientGreekNumbers:1014 AncientSymbols:1019 PhaistosDisc:101D :1020 Lycian:1028 Carian:102A CopticEpactNumbers:102E
OldItalic:1030 Gothic:1033 OldPermic:1035 Ugaritic:1038 OldPersian:103A :103E Deseret:1040 Shavian:1045 Osmanya:1048
Osage:104B Elbasan:1050 CaucasianAlbanian:1053 Vithkuqi:1057 :105C LinearA:1060 LatinExtended-F:1078 :107C
CypriotSyllabary:1080 ImperialAramaic:1084 Palmyrene:1086 Nabataean:1088 :108B Hatran:108E Phoenician:1090 Lydian:1092
:1094 MeroiticHieroglyphs:1098 MeroiticCursive:109A Kharoshthi:10A0 OldSouthArabian:10A6 OldNorthArabian:10A8 :10AA
Manichaean:10AC Avestan:10B0 InscriptionalParthian:10B4 InscriptionalPahlavi:10B6 PsalterPahlavi:10B8 :10BB
OldTurkic:10C0 :10C5 OldHungarian:10C8 HanifiRohingya:10D0 :10D4 RumiNumeralSymbols:10E6 Yezidi:10E8 :10EC
OldSogdian:10F0 Sogdian:10F3 OldUyghur:10F7 Chorasmian:10FB Elymaic:10FE Brahmi:1100 Kaithi:1108 SoraSompeng:110D
Chakma:1110 Mahajani:1115 Sharada:1118 SinhalaArchaicNumbers:111E Khojki:1120 :1125 Multani:1128 Khudawadi:112B
Grantha:1130 :1138 Newa:1140 Tirhuta:1148 :114E Siddham:1158 Modi:1160 MongolianSupplement:1166 Takri:1168 :116D
Ahom:1170 :1175 Dogra:1180 :1185 WarangCiti:118A DivesAkuru:1190 :1196 Nandinagari:119A ZanabazarSquare:11A0
Soyombo:11A5 UnifiedCanadianAboriginalSyllabicsExtended-A:11AB PauCinHau:11AC :11B0 Bhaiksuki:11C0 Marchen:11C7 :11CC
MasaramGondi:11D0 GunjalaGondi:11D6 :11DB Makasar:11EE :11F0 LisuSupplement:11FB TamilSupplement:11FC Cuneiform:1200
CuneiformNumbersandPunctuation:1240 EarlyDynasticCuneiform:1248 :1255 Cypro-Minoan:12F9 EgyptianHieroglyphs:1300
EgyptianHieroglyphFormatControls:1343 :1344 AnatolianHieroglyphs:1440 :1468 BamumSupplement:1680 Mro:16A4 Tangsa:16A7
BassaVah:16AD PahawhHmong:16B0 :16B9 Medefaidrin:16E4 :16EA Miao:16F0 :16FA IdeographicSymbolsandPunctuation:16FE
Tangut:1700 TangutComponents:1880 KhitanSmallScript:18B0 TangutSupplement:18D0 :18D8 KanaExtended-B:1AFF
KanaSupplement:1B00 KanaExtended-A:1B10 SmallKanaExtension:1B13 Nushu:1B17 :1B30 Duployan:1BC0
ShorthandFormatControls:1BCA :1BCB ZnamennyMusicalNotation:1CF0 :1CFD ByzantineMusicalSymbols:1D00 MusicalSymbols:1D10
AncientGreekMusicalNotation:1D20 :1D25 MayanNumerals:1D2E TaiXuanJingSymbols:1D30 CountingRodNumerals:1D36 :1D38
MathematicalAlphanumericSymbols:1D40 SuttonSignWriting:1D80 :1DAB LatinExtended-G:1DF0 GlagoliticSupplement:1E00 :1E03
NyiakengPuachueHmong:1E10 :1E15 Toto:1E29 Wancho:1E2C :1E30 EthiopicExtended-B:1E7E MendeKikakui:1E80 :1E8E Adlam:1E90
:1E96 IndicSiyaqNumbers:1EC7 :1ECC OttomanSiyaqNumbers:1ED0 :1ED5 ArabicMathematicalAlphabeticSymbols:1EE0 :1EF0
MahjongTiles:1F00 DominoTiles:1F03 PlayingCards:1F0A EnclosedAlphanumericSupplement:1F10
EnclosedIdeographicSupplement:1F20 MiscellaneousSymbolsandPictographs:1F30 Emoticons:1F60 OrnamentalDingbats:1F65
TransportandMapSymbols:1F68 AlchemicalSymbols:1F70 GeometricShapesExtended:1F78 SupplementalArrows-C:1F80
SupplementalSymbolsandPictographs:1F90 ChessSymbols:1FA0 SymbolsandPictographsExtended-A:1FA7
SymbolsforLegacyComputing:1FB0 :1FC0 CJKUnifiedIdeographsExtensionB:2000 :2A6E CJKUnifiedIdeographsExtensionC:2A70
CJKUnifiedIdeographsExtensionD:2B74 CJKUnifiedIdeographsExtensionE:2B82 CJKUnifiedIdeographsExtensionF:2CEB :2EBF
CJKCompatibilityIdeographsSupplement:2F80 :2FA2 CJKUnifiedIdeographsExtensionG:3000 :3135 Tags:E000 :E008
VariationSelectorsSupplement:E010 :E01F SupplementaryPrivateUseArea-A:F000 SupplementaryPrivateUseArea-B:10000 :11000`;

/** XSD 1.1 §G.4.2.3 keeps these names of Unicode 3.1 alive. */
const FORMER_NAMES = new Map([
  ["Greek", ["GreekandCoptic"]],
  ["CombiningMarksforSymbols", ["CombiningDiacriticalMarksforSymbols"]],
  ["PrivateUse", ["PrivateUseArea", "SupplementaryPrivateUseArea-A", "SupplementaryPrivateUseArea-B"]],
]);

/** The code points of a block, named with no spaces and no `Is`. Undefined if there is no such block. */
export function blockRanges(name: string): CodeRange[] | undefined {
  const parts = FORMER_NAMES.get(name);
  if (parts) return parts.flatMap((part) => blockRanges(part)!);
  if (!isBlockName(name)) return undefined;
  const found = new RegExp(`\\s${name}:(\\w+)\\s[^:]*:(\\w+)`).exec(BLOCK_STARTS);
  return found ? [[parseInt(found[1], 16) * 16, parseInt(found[2], 16) * 16 - 1]] : undefined;
}

/** XSD 1.1 [96] IsBlock. */
export function isBlockName(name: string): boolean {
  return /^[a-zA-Z0-9-]+$/.test(name);
}
