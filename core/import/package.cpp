#include "import/package.h"

#include "import/limits.h"
#include "support/text.h"

#include <QIODevice>
#include <zip.h>

#include <charconv>

namespace retort::importing {
namespace {

constexpr int deepestNesting = 100;
constexpr long longestToken = 1 << 20;
constexpr long smallPartBytes = 10'000'000;
constexpr std::size_t escapeLength = 7;

zip* openArchive(const DataFile& file) {
    if (!file.contents) {
        return zip_open(file.path.c_str(), ZIP_RDONLY, nullptr);
    }
    zip_source* source = zip_source_buffer_create(file.contents->data(), file.contents->size(), 0, nullptr);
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

} // namespace

/// Unpacks no more than the size that the archive declares. No exception may pass through Qt, so a fault is kept.
class PartStream : public QIODevice {
public:
    PartStream(zip_file* file, long size) : file_(file, zip_fclose), size_(size) { QIODevice::open(ReadOnly); }

    bool isSequential() const override { return true; }
    double progress() const { return static_cast<double>(unpacked_) / static_cast<double>(size_ + 1); }
    const std::string& fault() const { return fault_; }
    void startToken() { tokenStart_ = unpacked_; }

protected:
    qint64 readData(char* data, qint64 most) override {
        const long count = fault_.empty() ? zip_fread(file_.get(), data, most) : 0;
        unpacked_ += count;
        if (count < 0) {
            fault_ = zip_file_strerror(file_.get());
        } else if (unpacked_ > size_ || unpacked_ - tokenStart_ > longestToken) {
            fault_ = unpacked_ > size_ ? "more data than it declares" : "a text far beyond the limit for a cell";
        }
        return fault_.empty() ? count : -1;
    }

    qint64 writeData(const char* /*data*/, qint64 /*count*/) override { return -1; }

private:
    std::unique_ptr<zip_file, int (*)(zip_file*)> file_;
    long size_;
    long unpacked_ = 0;
    long tokenStart_ = 0;
    std::string fault_;
};

Package::Package(DataFile file, Size size)
    : file_(std::move(file)), size_(size), archive_(openArchive(file_), zip_discard) {
    if (!archive_) {
        failAsDamaged("its list of contents cannot be read");
    }
}

std::vector<std::string> Package::parts() const {
    std::vector<std::string> names(zip_get_num_entries(archive_.get(), 0));
    for (zip_uint64_t index = 0; index < names.size(); ++index) {
        const char* name = zip_get_name(archive_.get(), index, 0);
        names[index] = name == nullptr ? "" : name;
    }
    return names;
}

bool Package::has(const std::string& part) const {
    return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

void Package::fail(const std::string& message) const {
    throw InputError({file_.path}, message);
}

void Package::failAsDamaged(const std::string& cause) const {
    fail("the workbook is damaged or cut short (" + cause + "); save or copy it again");
}

XmlPart::XmlPart(const Package& package, std::string name, Monitor monitor)
    : package_(&package), name_(std::move(name)), monitor_(std::move(monitor)) {
    zip* archive = package.archive_.get();
    zip_stat_t entry;
    if (zip_stat(archive, name_.c_str(), ZIP_FL_NOCASE, &entry) != 0) {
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
    zip_file* file = zip_fopen_index(archive, entry.index, 0);
    if (file == nullptr) {
        package.failAsDamaged(zip_strerror(archive));
    }
    stream_ = std::make_unique<PartStream>(file, static_cast<long>(entry.size));
    reader_.setDevice(stream_.get());
}

XmlPart::~XmlPart() = default;

QXmlStreamReader::TokenType XmlPart::nextToken() {
    if (++tokens_ % 4096 == 0) {
        monitor_.throwIfCancelled();
    }
    stream_->startToken();
    const QXmlStreamReader::TokenType token = reader_.readNext();
    depth_ += token == QXmlStreamReader::StartElement ? 1 : 0;
    depth_ -= token == QXmlStreamReader::EndElement ? 1 : 0;
    // A DTD could define entities that grow without bound, and no workbook has one.
    if (token == QXmlStreamReader::Invalid || token == QXmlStreamReader::DTD || depth_ > deepestNesting ||
        !stream_->fault().empty()) {
        package_->failAsDamaged(inQuotes(name_) + ": " + (stream_->fault().empty() ? "faulty XML" : stream_->fault()));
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
            const QByteArray bytes = reader_.text().toUtf8();
            text.append(bytes.constData(), bytes.size());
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

double XmlPart::progress() const {
    return stream_->progress();
}

} // namespace retort::importing
