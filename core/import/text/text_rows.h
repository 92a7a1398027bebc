#pragma once

#include "import/rows.h"
#include "import/text/text_source.h"

namespace retort::importing {

/// Which spaces separate two cells, where spaces are the separator.
enum class Gap { Any, NotWithinDates, TwoOrMore };

struct Dialect {
    Separator separator = Separator::Comma;
    Gap gap = Gap::Any;
};

char signOf(Separator separator);

/// Splits delimited text block by block. Cells are views of the block.
class TextRows : public RowSource {
public:
    TextRows(TextSource& source, Dialect dialect)
        : source_(&source), dialect_(dialect), sign_(signOf(dialect.separator)) {}

    void start(int lastRow) override;
    bool next(Row& row) override;
    double progress() const override;

private:
    /// Each returns the position after what it read, or null if the block ends before that is known.
    const char* splitRow(Row& row);
    const char* takeCell(const char* at, Row& row);
    const char* takeQuoted(const char* opening, Row& row);

    const char* endOfPlain(const char* at) const;
    const char* afterPadding(const char* at) const;
    const char* end() const { return text_->data() + text_->size(); }
    bool isSpaced() const { return dialect_.separator == Separator::Space; }
    void readBlock();
    void finishQuoted(Row& row);
    [[noreturn]] void fail(MessageKind kind, const std::string& message) const;

    TextSource* source_;
    Dialect dialect_;
    char sign_;
    std::shared_ptr<std::string> text_; ///< The current block of text. The rows that were split from it share it.
    std::size_t position_ = 0;          ///< Where the next row starts in text_.
    std::size_t passed_ = 0;            ///< The length of the text before text_.
    int line_ = 1;
    int lastRow_ = 0;
};

} // namespace retort::importing
