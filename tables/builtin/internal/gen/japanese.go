package main

import (
	"strings"

	"github.com/idnvar/idnvar/internal/ucd"
)

// The lists here are model-written. Each item is the form that people type, and then
// the other forms of that kanji.
const (
	// The Jōyō list of 2010 gives these old forms in brackets. Unihan has only those that
	// are also allowed in names. The rest of the 364 are compatibility ideographs, which
	// IDNA turns into the new form itself.
	oldForms = `
亜亞 悪惡 圧壓 囲圍 医醫 為爲 壱壹 隠隱 栄榮 営營 衛衞 駅驛 円圓 塩鹽 縁緣 艶艷 応應 欧歐 殴毆 桜櫻
奥奧 横橫 温溫 穏穩 仮假 価價 画畫 会會 絵繪 壊壞 懐懷 概槪 拡擴 殻殼 覚覺 学學 岳嶽 楽樂 渇渴 缶罐
巻卷 陥陷 勧勸 寛寬 関關 歓歡 観觀 気氣 帰歸 亀龜 偽僞 戯戲 犠犧 旧舊 拠據 挙擧 虚虛 峡峽 挟挾 狭狹
郷鄕 暁曉 区區 駆驅 勲勳 薫薰 径徑 茎莖 恵惠 掲揭 渓溪 経經 蛍螢 軽輕 継繼 鶏鷄 芸藝 撃擊 欠缺 研硏
県縣 倹儉 剣劍 険險 圏圈 検檢 献獻 権權 顕顯 験驗 厳嚴 広廣 効效 恒恆 黄黃 鉱鑛 号號 国國 黒黑 砕碎
済濟 斎齋 剤劑 雑雜 参參 桟棧 蚕蠶 惨慘 賛贊 残殘 糸絲 歯齒 児兒 辞辭 湿濕 実實 写寫 釈釋 寿壽 収收
従從 渋澁 獣獸 縦縱 粛肅 処處 緒緖 叙敍 将將 称稱 渉涉 焼燒 証證 奨奬 条條 状狀 乗乘 浄淨 剰剩 畳疊
縄繩 壌壤 嬢孃 譲讓 醸釀 触觸 嘱囑 真眞 寝寢 慎愼 尽盡 図圖 粋粹 酔醉 穂穗 随隨 髄髓 枢樞 数數 瀬瀨
声聲 斉齊 静靜 窃竊 摂攝 専專 浅淺 戦戰 践踐 銭錢 潜潛 繊纖 禅禪 双雙 壮壯 争爭 荘莊 捜搜 挿插 巣巢
曽曾 痩瘦 装裝 総總 騒騷 増增 蔵藏 臓臟 即卽 属屬 続續 堕墮 対對 体體 帯帶 滞滯 台臺 滝瀧 択擇 沢澤
担擔 単單 胆膽 団團 断斷 弾彈 遅遲 痴癡 虫蟲 昼晝 鋳鑄 庁廳 徴徵 聴聽 勅敕 鎮鎭 逓遞 鉄鐵 点點 転轉
伝傳 灯燈 当當 党黨 盗盜 稲稻 闘鬭 徳德 独獨 読讀 届屆 弐貳 悩惱 脳腦 覇霸 拝拜 廃廢 売賣 麦麥 発發
髪髮 抜拔 晩晚 蛮蠻 秘祕 浜濱 瓶甁 払拂 仏佛 併倂 並竝 餅餠 辺邊 変變 弁辨瓣辯 歩步 宝寶 豊豐 褒襃 翻飜
毎每 万萬 満滿 麺麵 黙默 弥彌 訳譯 薬藥 与與 予豫 余餘 誉譽 揺搖 様樣 謡謠 来來 頼賴 乱亂 覧覽 竜龍
両兩 猟獵 緑綠 涙淚 塁壘 礼禮 励勵 戻戾 霊靈 齢齡 暦曆 歴歷 恋戀 錬鍊 炉爐 労勞 郎郞 楼樓 録錄 湾灣`

	// Pairs of which the official lists allow both forms. Unihan links most of them, but
	// in no one direction.
	bothAllowed = `
亘亙 凛凜 尭堯 巌巖 晃晄 桧檜 槙槇 祢禰 祷禱 禄祿 穣穰 萌萠 遥遙 剥剝 填塡 頬頰 叱𠮟
唖啞 頴穎 鴎鷗 撹攪 麹麴 鹸鹼 噛嚙 繍繡 蒋蔣 醤醬 掻搔 屏屛 并幷 桝枡 芦蘆 蝋蠟 弯彎`

	// Forms that surnames and places keep, and other old shapes of everyday kanji.
	otherForms = `
高髙 崎﨑嵜㟢 吉𠮷 浜濵 辺邉 柳栁 桑桒 橋槗𣘺 欅﨔 島嶌㠀隝 館舘 淵渕渊 土𡈽圡 丈𠀋 曹曺 松枩 杉杦 昇曻
鶴靍靏 秋穐龝 船舩 場塲 鉄鐡 舗舖 舎舍 聡聰 晋晉 彦彥 姫姬 呉吳 内內 戸戶 青靑 清淸 教敎 悦悅 間閒 昂昻
宜冝 羨羡 賢贒 裴裵 税稅 絶絕 説說 閲閱 鋭銳 脱脫 産產 顔顏 歳歲 没沒 査查 尚尙 挙舉 叙敘 渋澀 奨獎 闘鬪
郷鄉 鶏雞 学斈 熙煕凞 籠篭 侠俠 倶俱 呑吞 嘘噓 嚢囊 妍姸 掴摑 溌潑 涜瀆 焔焰 箪簞 繋繫 莱萊 蝉蟬 躯軀 醗醱 顛顚
隷隸 麺麪 唇脣 群羣 床牀 却卻 呪咒 舗鋪 粧妝 皐皋 厠廁 竃竈 輌輛 涛濤 騨驒 屡屢 攅攢 瑶瑤`

	// Pairs of JIS X 0208 that neither list decides between, so both forms are typed and neither
	// brings the other. The first line changed places between its editions of 1978 and 1983.
	// The kana vary in names of places: 茅ヶ崎, 茅ケ崎.
	bothTyped = `
鯵鰺 鴬鶯 蛎蠣 潅灌 諌諫 頚頸 砿礦 蕊蘂 靭靱 賎賤 壷壺 砺礪 梼檮 迩邇 蝿蠅 侭儘 薮藪
鈎鉤 厩廐 讃讚 曵曳 纒纏 鼡鼠 欝鬱 鑚鑽 潴瀦 箆篦 ケヶ`
)

// japanese returns the first edition.
func (db *unihan) japanese() han {
	in := db.kanji("kJis0", "kJoyoKanji", "kJinmeiyoKanji")
	return han{
		Repertoire: in.toml(),
		Equivalent: setsTOML(sets(db.links(in, "kJoyoKanji", "kJinmeiyoKanji", "kZVariant"))),
		Standard:   formsTOML(db.links(in, "kJinmeiyoKanji")),
	}
}

func (db *unihan) japanese2() han {
	in, listed := db.kanji("kJis0", "kJoyoKanji", "kJinmeiyoKanji", "kIBMJapan"), links{}
	delete(in, '丨') // a bare stroke, which passes for the letter l
	for item := range strings.FieldsSeq(oldForms + bothAllowed + otherForms) {
		chars := []rune(item)
		for _, r := range chars {
			in.add(r)
			listed[r] = chars[:1]
		}
	}
	equivalent, standard := db.links(in, "kJoyoKanji", "kJinmeiyoKanji", "kZVariant"), db.links(in, "kJinmeiyoKanji")
	for r, typed := range listed {
		equivalent[r], standard[r] = append(equivalent[r], typed...), typed
	}
	for pair := range strings.FieldsSeq(bothTyped) {
		chars := []rune(pair)
		equivalent[chars[0]] = append(equivalent[chars[0]], chars[1])
	}
	return han{Repertoire: in.toml(), Equivalent: setsTOML(sets(equivalent)), Standard: formsTOML(standard)}
}

// kanji returns those that have any of some fields.
func (db *unihan) kanji(fields ...string) repertoire {
	in := repertoire{}
	for _, field := range fields {
		for r := range db.fields[field] {
			if ucd.Script(r) == "Hani" && r > '\u3007' {
				in.add(r)
			}
		}
	}
	return in
}
