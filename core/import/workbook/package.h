#pragma once

#include "import/files/zip_archive.h"

#include <QXmlStreamReader>

#include <map>

// An .xlsx file is a ZIP archive of XML parts.
namespace retort::importing {

class Package : public ArchiveReader {
public:
    /// Whether a part may unpack to any size, as those of a file that Retort has just written may.
    enum class Size { Limited, Unlimited };

    /// Throws InputError.
    explicit Package(const DataFile& file, Size size = Size::Limited);

    /// The index of each part in the archive, by its name in lower case with forward slashes.
    const std::map<std::string, long>& parts() const { return parts_; }
    bool has(const std::string& part) const;

    /// Opens a part. Throws InputError if it is missing or unpacks to more than the limits.
    ArchiveMember open(const std::string& part) const;

private:
    Size size_;
    std::map<std::string, long> parts_;
};

/// Goes through the elements of a part while it is unpacked. Namespace prefixes are ignored. Throws InputError.
class XmlPart {
public:
    XmlPart(const Package& package, std::string name, Monitor monitor);

    /// Goes to the next element, at any level, within the one at `depth`. False once that has ended.
    bool nextWithin(int depth);

    /// The nesting depth of the current element; the root has 1.
    int depth() const { return depth_; }
    bool is(QStringView name) const { return reader_.name() == name; }
    QString attribute(QStringView name) const;

    /// Appends the text of the current element as UTF-8, and leaves the element.
    void appendText(std::string& text);

    /// Like appendText, for a string that may consist of formatted runs. Phonetic guides are left out.
    void appendRichText(std::string& text);

    /// The next bytes, for a search that needs no parser; empty at the end.
    QByteArray nextBlock();

    double progress() const {
        return static_cast<double>(member_.bytesUnpacked()) / static_cast<double>(member_.size() + 1);
    }

private:
    QXmlStreamReader::TokenType nextToken();
    void checkLength(std::size_t bytes) const;

    const Package* package_;
    std::string name_;
    Monitor monitor_;
    ArchiveMember member_;
    QXmlStreamReader reader_;
    int depth_ = 0;
};

} // namespace retort::importing
