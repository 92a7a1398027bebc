#include "import/workbook/package.h"

#include "import/cells/cell_text.h"
#include "import/limits.h"
#include "support/text.h"

#include <charconv>

namespace retort::importing {
namespace {

constexpr int deepestNesting = 100;
constexpr long longestToken = 1 << 20;
constexpr long smallPartBytes = 10'000'000;
constexpr std::size_t escapeLength = 7;

/// Workbooks write characters that XML forbids as _x000D_.
void unescape(std::string& text, std::size_t from) {
    for (std::size_t at = text.find("_x", from); at != std::string::npos && at + escapeLength <= text.size();
         at = text.find("_x", at + 1)) {
        unsigned code = 0;
        const char* last = &text[at + escapeLength - 1];
        if (*last == '_' && std::from_chars(&text[at + 2], last, code, 16).ptr == last) {
            text.replace(at, escapeLength, QString(QChar(code)).toStdString());
        }
    }
}

/// The name under which a part is looked up. Some programs write backslashes and other letter cases.
std::string keyOfPart(std::string name) {
    std::ranges::replace(name, '\\', '/');
    return folded(name.substr(name.starts_with('/') ? 1 : 0));
}

} // namespace

Package::Package(const DataFile& file, Size size) : ArchiveReader(file.path, file.contents), size_(size) {
    for (long index = 0; const std::string& name : memberNames()) {
        parts_.emplace(keyOfPart(name), index++);
    }
}

bool Package::has(const std::string& part) const {
    return parts_.contains(keyOfPart(part));
}

ArchiveMember Package::open(const std::string& part) const {
    if (!has(part)) {
        failAsDamaged("it lacks the part " + inQuotes(part));
    }
    ArchiveMember member(*this, parts_.at(keyOfPart(part)));
    const bool isZipBomb = member.size() > smallPartBytes && member.size() / mostPackingRatio > member.packedSize();
    if (size_ == Size::Limited && (member.size() > mostFileBytes || isZipBomb)) {
        fail("size-limit", "the part " + inQuotes(part) + " unpacks to more than the limit of " +
                               counted(mostFileBytes, "byte") + " or " + counted(mostPackingRatio, "time") +
                               " its packed size");
    }
    return member;
}

XmlPart::XmlPart(const Package& package, std::string name, Monitor monitor)
    : package_(&package), name_(std::move(name)), monitor_(std::move(monitor)), member_(package.open(name_)) {}

QByteArray XmlPart::nextBlock() {
    monitor_.throwIfCancelled();
    return QByteArray::fromStdString(member_.nextBlock());
}

QXmlStreamReader::TokenType XmlPart::nextToken() {
    QXmlStreamReader::TokenType token = reader_.readNext();
    const std::uint64_t limit = member_.bytesUnpacked() + longestToken;
    for (QByteArray block; reader_.error() == QXmlStreamReader::PrematureEndOfDocumentError &&
                           member_.bytesUnpacked() < limit && !(block = nextBlock()).isEmpty();) {
        reader_.addData(block);
        token = reader_.readNext();
    }
    depth_ += token == QXmlStreamReader::StartElement ? 1 : 0;
    depth_ -= token == QXmlStreamReader::EndElement ? 1 : 0;
    // A DTD could define entities that grow without bound, and no workbook has one.
    if (token == QXmlStreamReader::Invalid || token == QXmlStreamReader::DTD || depth_ > deepestNesting) {
        package_->failAsDamaged(inQuotes(name_) + ": faulty XML, or a text far beyond the limit for a cell");
    }
    return token;
}

bool XmlPart::nextWithin(int depth) {
    while (depth_ >= depth && !reader_.isEndDocument()) {
        if (nextToken() == QXmlStreamReader::StartElement) {
            return true;
        }
    }
    return false;
}

QString XmlPart::attribute(QStringView name) const {
    const QXmlStreamAttributes attributes = reader_.attributes();
    for (const QXmlStreamAttribute& attribute : attributes) {
        if (attribute.name() == name) {
            return attribute.value().toString();
        }
    }
    return {};
}

void XmlPart::checkLength(std::size_t bytes) const {
    if (bytes > mostCellBytes) {
        package_->fail("size-limit", "a cell is longer than the limit of " + counted(mostCellBytes, "byte"));
    }
}

void XmlPart::appendText(std::string& text) {
    const std::size_t start = text.size();
    for (const int own = depth_; depth_ >= own;) {
        if (nextToken() == QXmlStreamReader::Characters) {
            text += reader_.text().toUtf8().toStdString();
            checkLength((text.size() - start) / escapeLength);
        }
    }
    unescape(text, start);
    checkLength(text.size() - start);
}

void XmlPart::appendRichText(std::string& text) {
    const std::size_t start = text.size();
    bool isGuide = false;
    for (const int own = depth_; nextWithin(own);) {
        isGuide = depth_ == own + 1 ? is(u"rPh") : isGuide;
        if (is(u"t") && !isGuide) {
            appendText(text);
            checkLength(text.size() - start);
        }
    }
}

} // namespace retort::importing
