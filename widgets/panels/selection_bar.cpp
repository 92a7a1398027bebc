#include "panels/selection_bar.h"

#include "common/layouts.h"
#include "common/qt_text.h"
#include "data/row_set.h"

#include <QLabel>
#include <QPushButton>

namespace retort {

SelectionBar::SelectionBar(Selection& shared) : shared_(shared), text_(wrappingLabel()) {
    text_->setObjectName("selection");
    // A fixed height keeps the plots from jumping under the pointer as the text changes.
    text_->setFixedHeight(3 * text_->fontMetrics().lineSpacing() + 2);
    layOutRow(this, {{text_, 1}}, QMargins(6, 1, 2, 1));
    clear_ = addButton(tr("Clear"), tr("Select nothing (Esc in a plot)"), "clearSelection");
    clear_->setEnabled(false);
    connect(clear_, &QPushButton::clicked, this, [this] { setSelection({}); });
}

Flags SelectionBar::selected(const std::string& link) const {
    const auto found = selection_.find(link);
    return found == selection_.end() ? Flags() : found->second;
}

void SelectionBar::pick(const Selection& points, bool addsToEarlier) {
    Selection next = selection_;
    const bool picksVariables = points.contains(variableLink);
    if (!addsToEarlier) {
        std::erase_if(
            next, [&](const auto& entry) { return points.empty() || (entry.first == variableLink) == picksVariables; });
    }
    for (const auto& [link, flags] : points) {
        Flags& merged = next[link];
        merged.resize(flags.size());
        merge(merged, flags);
    }
    setSelection(std::move(next));
}

void SelectionBar::limitTo(const std::vector<std::shared_ptr<const Dataset>>& sources) {
    links_.clear();
    Selection selection;
    for (const std::shared_ptr<const Dataset>& one : sources) {
        links_.push_back(one->name);
        if (const auto found = shared_.find(one->name);
            found != shared_.end() && sizeOf(found->second) == one->rowCount()) {
            selection.insert(*found);
        }
    }
    adopt(std::move(selection));
}

void SelectionBar::setSelection(Selection selection) {
    for (const std::string& link : links_) {
        shared_.erase(link);
        if (const auto found = selection.find(link); found != selection.end()) {
            shared_.insert(*found);
        }
    }
    adopt(std::move(selection));
}

void SelectionBar::adopt(Selection selection) {
    if (selection != selection_) {
        selection_ = std::move(selection);
        clear_->setEnabled(!selection_.empty());
        emit changed(selection_);
    }
}

void SelectionBar::setText(const QString& text) {
    text_->setText(QString(text).replace(" %", "\u00A0%"));
    text_->setToolTip(plainToolTip(text));
}

QPushButton* SelectionBar::addButton(const QString& text, const QString& toolTip, const QString& objectName) {
    auto* button = new QPushButton(text);
    button->setToolTip(toolTip);
    button->setObjectName(objectName);
    static_cast<QHBoxLayout*>(layout())->insertWidget(clear_ == nullptr ? 1 : layout()->count() - 1, button);
    return button;
}

} // namespace retort
