#pragma once

#include "common/theme.h"

#include <QSyntaxHighlighter>

namespace retort {

/// Colours a model by the compiler's own tokens.
class ModelHighlighter : public QSyntaxHighlighter {
public:
    ModelHighlighter(QTextDocument* document, const Theme& theme) : QSyntaxHighlighter(document), theme_(theme) {}

    void setTheme(const Theme& theme);

protected:
    void highlightBlock(const QString& text) override;

private:
    Theme theme_;
};

} // namespace retort
