#pragma once

#include "import/byte_source.h"
#include "import/decoder.h"
#include "import/rows.h"

namespace retort::importing {

/// Which spaces part two cells, where spaces are the separator.
enum class Gap { Any, NotWithinDates, TwoOrMore };

struct Dialect {
    Separator separator = Separator::Comma;
    Gap gap = Gap::Any;
};

char signOf(Separator separator);

/// Splits delimited text block by block. Cells are views of the block.
class TextRows : public RowSource {
public:
    TextRows(ByteSource& source, std::string encoding, Dialect dialect);

    void start(int lastRow) override;
    bool next(Row& row) override;
    double progress() const override;

    long strayBytes() const { return decoder_->strayBytes(); }

private:
    /// Each returns null where the block ends before that can be told.
    const char* splitRow(Row& row);
    const char* takeCell(const char* at, Row& row);
    const char* takeQuoted(const char* opening, Row& row);

    const char* endOfPlain(const char* at) const;
    const char* afterPadding(const char* at) const;
    const char* end() const { return text_.data() + text_.size(); }
    bool isSpaced() const { return dialect_.separator == Separator::Space; }
    bool isExhausted() const { return offset_ >= source_->size(); }
    void readBlock();
    void finishQuoted(Row& row);
    [[noreturn]] void fail(const std::string& message) const;

    ByteSource* source_;
    std::string encoding_;
    Dialect dialect_;
    char sign_;
    std::optional<Decoder> decoder_;
    std::string bytes_;
    std::string text_;
    std::size_t position_ = 0; ///< In text_, of the next row.
    long offset_ = 0;          ///< In the source, of the next block.
    double bytesPerTextByte_ = 1;
    int line_ = 1;
    int lastRow_ = 0;
    std::vector<int> quoted_; ///< The cells of the row that stood in quotes.
};

} // namespace retort::importing
