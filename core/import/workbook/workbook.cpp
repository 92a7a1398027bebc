#include "import/workbook/workbook.h"

#include "support/basics.h"

#include <QDir>
#include <QRegularExpression>

#include <charconv>

namespace retort::importing {
namespace {

/// The parts that a part refers to, by the last word of their type and then by their id.
using Relations = std::map<QString, std::map<QString, std::string>>;

Relations relationsOf(const Package& package, const std::string& part, const Monitor& monitor) {
    const std::string folder = part.substr(0, part.rfind('/') + 1);
    const std::string listing = folder + "_rels/" + part.substr(folder.size()) + ".rels";
    Relations relations;
    if (!package.has(listing)) {
        return relations;
    }
    for (XmlPart xml(package, listing, monitor); xml.nextWithin(0);) {
        const QString target = xml.attribute(u"Target").replace('\\', '/');
        const QString path = target.startsWith('/') ? target.mid(1) : QString::fromStdString(folder) + target;
        relations[xml.attribute(u"Type").section('/', -1)][xml.attribute(u"Id")] = QDir::cleanPath(path).toStdString();
    }
    return relations;
}

std::string mainPartOf(const Package& package, const Monitor& monitor) {
    const std::map<QString, std::string> documents = relationsOf(package, "", monitor)["officeDocument"];
    std::string part = documents.empty() ? "xl/workbook.xml" : documents.begin()->second;
    if (package.has("content.xml")) {
        package.fail("unsupported", "this is an OpenDocument file (.ods); save it as .xlsx or CSV");
    }
    if (part.ends_with(".bin")) {
        package.fail("unsupported", "this is a binary workbook (.xlsb); save it as .xlsx or CSV");
    }
    if (documents.empty() && !package.has(part)) {
        package.fail("unsupported",
                     "this is a ZIP archive but not an .xlsx workbook; unpack it and open the file inside");
    }
    return part;
}

NumberStyle builtInStyle(int id) {
    if (id == 9 || id == 10) {
        return NumberStyle::Percent;
    }
    if ((id >= 18 && id <= 21) || id == 32 || id == 33 || (id >= 45 && id <= 47)) {
        return id == 46 ? NumberStyle::Duration : NumberStyle::Clock;
    }
    const bool isDate = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return isDate ? NumberStyle::Date : NumberStyle::Plain;
}

NumberStyle customStyle(QString code) {
    // Literal text, padding, and colours or conditions in brackets; [h] counts hours and stays.
    static const QRegularExpression decoration(R"("[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\])");
    static const QRegularExpression literalPercent(R"("\s*%"|\\%)");
    const bool showsSign = code.contains(literalPercent);
    code = code.toLower().remove(decoration).remove("general");
    if (showsSign || code.contains('%')) {
        return code.contains('%') ? NumberStyle::Percent : NumberStyle::PercentSign;
    }
    if (code.contains('y') || code.contains('d')) {
        return code.contains('#') ? NumberStyle::Plain : NumberStyle::Date;
    }
    if (code.contains('h') || code.contains('s') || code.contains("[m")) {
        return code.contains('[') ? NumberStyle::Duration : NumberStyle::Clock;
    }
    return code.contains("mmm") ? NumberStyle::Date : NumberStyle::Plain;
}

} // namespace

Workbook::Workbook(const DataFile& file, const Monitor& monitor) : package_(file) {
    const std::string mainPart = mainPartOf(package_, monitor);
    Relations relations = relationsOf(package_, mainPart, monitor);
    readSheets({package_, mainPart, monitor}, relations["worksheet"]);
    if (sheets_.empty()) {
        package_.fail("no-data", "this file has no worksheets; only .xlsx workbooks and text can be read");
    }
    if (!relations["styles"].empty()) {
        readStyles({package_, relations["styles"].begin()->second, monitor});
    }
    if (!relations["sharedStrings"].empty() && package_.has(relations["sharedStrings"].begin()->second)) {
        readSharedTexts({package_, relations["sharedStrings"].begin()->second, monitor});
    }
}

void Workbook::readSheets(XmlPart xml, const std::map<QString, std::string>& worksheets) {
    const auto isSet = [&xml](QStringView name) { return xml.attribute(name) == "1" || xml.attribute(name) == "true"; };
    while (xml.nextWithin(0)) {
        if (xml.is(u"workbookPr") && xml.depth() == 2) {
            countsFrom1904_ = isSet(u"date1904");
        } else if (xml.is(u"calcPr")) {
            awaitsCalculation_ = isSet(u"fullCalcOnLoad");
        } else if (xml.is(u"definedName") && xml.attribute(u"name").startsWith("Retort_")) {
            readMark(xml);
        } else if (xml.is(u"sheet") && worksheets.contains(xml.attribute(u"id"))) {
            sheets_.push_back({.name = xml.attribute(u"name").toStdString(),
                               .part = worksheets.at(xml.attribute(u"id")),
                               .isVisible = !xml.attribute(u"state").contains("hidden", Qt::CaseInsensitive)});
        }
    }
}

void Workbook::readMark(XmlPart& xml) {
    static const QRegularExpression wholeRow(R"(^'?(.*?)'?!\$(\d{1,7}):\$\2$)");
    const std::string name = xml.attribute(u"name").toStdString();
    std::string reference;
    xml.appendText(reference);
    const QRegularExpressionMatch match = wholeRow.match(QString::fromStdString(reference));
    const int sheet = indexOfName(sheets_, match.captured(1).replace("''", "'").toStdString());
    if (match.hasMatch() && sheet >= 0) {
        sheets_[sheet].markedRows[name] = match.captured(2).toInt();
    }
}

void Workbook::readStyles(XmlPart xml) {
    std::map<int, NumberStyle> custom;
    bool isInFormats = false;
    bool isInCellStyles = false;
    while (xml.nextWithin(0)) {
        const int id = xml.attribute(u"numFmtId").toInt();
        if (xml.depth() == 2) {
            isInFormats = xml.is(u"numFmts");
            isInCellStyles = xml.is(u"cellXfs");
        } else if (isInFormats && xml.is(u"numFmt")) {
            custom[id] = customStyle(xml.attribute(u"formatCode").left(255));
        } else if (isInCellStyles && xml.is(u"xf")) {
            styles_.push_back(custom.contains(id) ? custom[id] : builtInStyle(id));
        }
    }
}

void Workbook::readSharedTexts(XmlPart xml) {
    while (xml.nextWithin(0)) {
        if (xml.is(u"si")) {
            xml.appendRichText(texts_);
            textBounds_.push_back(static_cast<unsigned>(texts_.size()));
        }
    }
}

NumberStyle Workbook::style(int index) const {
    return index >= 0 && index < sizeOf(styles_) ? styles_[index] : NumberStyle::Plain;
}

std::string_view Workbook::sharedText(std::string_view index) const {
    int at = -1;
    std::from_chars(index.begin(), index.end(), at);
    if (at < 0 || at >= sizeOf(textBounds_) - 1) {
        package_.failAsDamaged("a cell refers to a text that is not there");
    }
    return std::string_view(texts_).substr(textBounds_[at], textBounds_[at + 1] - textBounds_[at]);
}

} // namespace retort::importing
