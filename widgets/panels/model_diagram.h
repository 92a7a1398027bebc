#pragma once

#include "analyses/model_page/model_page.h"
#include "common/task_runner.h"
#include "plots/plot_card.h"

class QComboBox;

namespace retort {

class NameBox;

/// The model page's fourth plot: the bifurcation diagram, its periods, or the map in two parameters.
class ModelDiagram : public PlotCard {
    Q_OBJECT

public:
    explicit ModelDiagram(TaskRunner& runner);

    /// `task` has the model's text and the model page's complete options.
    void present(const CompiledModel& page, const Task& task);
    void leave();
    void setTextWrong(bool isWrong);

    /// What was last clicked on, for as long as the sliders are where that put them.
    const std::optional<Pick>& pick() const { return pick_; }
    std::vector<Problem> problems() const;

signals:
    void optionChosen(const std::string& option, const std::string& value);
    void valuesChosen(const retort::NamedValues& values, const QString& action);
    void pickChanged();

private:
    std::string viewName() const { return optionOr<std::string>(task_.options, page_key::view); }
    void presentChoosers();
    void showResult();
    void showBranchesOf(const Result& partial);
    std::string captionText() const;
    void pickAt(int panel, QPointF pixel);

    TaskRunner& runner_;
    CompiledModel compiled_;
    Task task_;
    bool isTextWrong_ = false;
    std::shared_ptr<const Result> shown_;
    std::string shownView_;
    bool isPreviewing_ = false; ///< The plot is ahead of `shown_`.
    std::optional<Pick> pick_;
    QComboBox* views_;
    NameBox* y_;
    NameBox* x_;
};

} // namespace retort
