#pragma once

#include "import/import.h"

#include <QXmlStreamReader>

struct zip;

// An .xlsx file is a ZIP archive of XML parts.
namespace retort::importing {

class Package {
public:
    /// Whether a part may unpack to any size, as those of a file that Retort has just written may.
    enum class Size { Limited, Unlimited };

    /// Throws InputError.
    explicit Package(DataFile file, Size size = Size::Limited);

    std::vector<std::string> parts() const;
    bool has(const std::string& part) const;
    [[noreturn]] void fail(const std::string& message) const;
    [[noreturn]] void failAsDamaged(const std::string& cause) const;

private:
    friend class XmlPart;

    DataFile file_;
    Size size_;
    std::unique_ptr<zip, void (*)(zip*)> archive_;
};

class PartStream;

/// Goes through the elements of a part while it is unpacked. Namespace prefixes are ignored. Throws InputError.
class XmlPart {
public:
    XmlPart(const Package& package, std::string name, Monitor monitor);
    XmlPart(const XmlPart&) = delete;
    XmlPart& operator=(const XmlPart&) = delete;
    ~XmlPart();

    /// Goes to the next element, at any level, within the one at `depth`. False once that has ended.
    bool nextWithin(int depth);

    /// Of the current element; the root has 1.
    int depth() const { return depth_; }
    bool is(QStringView name) const { return reader_.name() == name; }
    QString attribute(QStringView name) const;

    /// Appends the text of the current element as UTF-8, and leaves the element.
    void appendText(std::string& text);

    /// The same for a string that may be made of runs, without its phonetic guides.
    void appendRichText(std::string& text);

    double progress() const;

private:
    QXmlStreamReader::TokenType nextToken();
    void checkLength(std::size_t bytes) const;

    const Package* package_;
    std::string name_;
    Monitor monitor_;
    std::unique_ptr<PartStream> stream_;
    QXmlStreamReader reader_;
    int depth_ = 0;
    long tokens_ = 0;
};

} // namespace retort::importing
