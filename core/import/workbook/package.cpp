#include "import/workbook/package.h"

#include "import/cells/cell_text.h"
#include "import/limits.h"
#include "support/text.h"

#include <zip.h>

#include <charconv>

namespace retort::importing {
namespace {

constexpr int deepestNesting = 100;
constexpr long partBlockBytes = 1 << 14;
constexpr long longestToken = 1 << 20;
constexpr long smallPartBytes = 10'000'000;
constexpr std::size_t escapeLength = 7;

zip* openArchive(const DataFile& file) {
    zip_source* source = file.contents
                             ? zip_source_buffer_create(file.contents->data(), file.contents->size(), 0, nullptr)
                             : zip_source_file_create(file.path.c_str(), 0, -1, nullptr);
    zip* archive = zip_open_from_source(source, ZIP_RDONLY, nullptr);
    if (archive == nullptr) {
        zip_source_free(source);
    }
    return archive;
}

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

/// Some programs write the paths of Windows, in any case.
std::string keyOfPart(std::string name) {
    std::ranges::replace(name, '\\', '/');
    return folded(name.substr(name.starts_with('/') ? 1 : 0));
}

} // namespace

Package::Package(DataFile file, Size size)
    : file_(std::move(file)), size_(size), archive_(openArchive(file_), zip_discard) {
    if (!archive_) {
        failAsDamaged("its list of contents cannot be read");
    }
    for (long index = 0; index < zip_get_num_entries(archive_.get(), 0); ++index) {
        const char* name = zip_get_name(archive_.get(), index, 0);
        parts_.emplace(keyOfPart(name == nullptr ? "" : name), index);
    }
}

bool Package::has(const std::string& part) const {
    return parts_.contains(keyOfPart(part));
}

void Package::fail(const std::string& message) const {
    throw InputError({file_.path}, message);
}

void Package::failAsDamaged(const std::string& cause) const {
    fail("the workbook is damaged or cut short (" + cause + "); save or copy it again");
}

XmlPart::XmlPart(const Package& package, std::string name, Monitor monitor)
    : package_(&package), name_(std::move(name)), monitor_(std::move(monitor)), file_(nullptr, zip_fclose) {
    zip* archive = package.archive_.get();
    zip_stat_t entry;
    if (!package.has(name_) || zip_stat_index(archive, package.parts_.at(keyOfPart(name_)), 0, &entry) != 0) {
        package.failAsDamaged("it lacks the part " + inQuotes(name_));
    }
    if (entry.encryption_method != ZIP_EM_NONE) {
        package.fail("the workbook is encrypted; save it without a password");
    }
    if (package.size_ == Package::Size::Limited &&
        (entry.size > mostFileBytes ||
         (entry.size > smallPartBytes && entry.size / mostPackingRatio > entry.comp_size))) {
        package.fail("the part " + inQuotes(name_) + " unpacks to more than the limit of " +
                     counted(mostFileBytes, "byte") + " or " + counted(mostPackingRatio, "time") + " its packed size");
    }
    file_.reset(zip_fopen_index(archive, entry.index, 0));
    if (!file_) {
        package.failAsDamaged(zip_strerror(archive));
    }
    size_ = static_cast<long>(entry.size);
}

QByteArray XmlPart::nextBlock() {
    monitor_.throwIfCancelled();
    // One byte more than is declared reaches the checksum, or shows that the limits were dodged.
    const long rest = size_ - unpacked_;
    QByteArray block(rest > partBlockBytes ? partBlockBytes : rest + 1, Qt::Uninitialized);
    const long count = zip_fread(file_.get(), block.data(), block.size());
    unpacked_ += count;
    if (count < 0 || zip_error_code_zip(zip_file_get_error(file_.get())) != 0 || count > rest) {
        package_->failAsDamaged(inQuotes(name_) + ": " +
                                (count > rest ? "too much data" : zip_file_strerror(file_.get())));
    }
    return block.first(count);
}

QXmlStreamReader::TokenType XmlPart::nextToken() {
    QXmlStreamReader::TokenType token = reader_.readNext();
    const long limit = unpacked_ + longestToken;
    for (QByteArray block; reader_.error() == QXmlStreamReader::PrematureEndOfDocumentError && unpacked_ < limit &&
                           !(block = nextBlock()).isEmpty();) {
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
        package_->fail("a cell is longer than the limit of " + counted(mostCellBytes, "byte"));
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
