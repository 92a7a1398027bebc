#pragma once

#include "analyses/api/figure.h"
#include "data/dataset.h"

// Figures along the rows of data, or along its variables.
namespace retort {

/// Enough for a clock that counts the seconds since 1970.
inline constexpr int timeDigits = 10;

/// Shares the column's numbers.
Samples samplesOf(const SharedColumn& column);

Axis axisOf(const Column& column);

/// 1, 2, 3...
Samples counting(int count);

/// Where each row lies along a figure: at its time, or else at its number.
struct RowAxis {
    explicit RowAxis(const Dataset& data);

    /// A line through one value a row.
    Series trend(Samples values, int colour = 0) const;

    std::string link;
    Axis axis;
    Samples positions;
    bool isAscending = true;
};

/// "row 161", with its time if it has one.
std::string rowText(const Dataset& data, int row);

Series levelAt(std::vector<double> values, std::string label);

/// A column along the rows. Excluded readings are drawn faint, and the axis fits the others.
Panel trendPanel(const Dataset& data, const RowAxis& rows, const SharedColumn& column, int colour);

Figure histogramFigure(const Dataset& data, const Column& column, const std::string& name);

/// An axis with a place for each name.
Axis axisOfNames(std::string name, const Labels& names);

/// One bar a name, the first on top. The first `leading` are filled.
Figure rankingFigure(std::string name, std::string title, Axis along, const Texts& names, const Numbers& values,
                     int leading);

/// `values` has one row for each of `rows`, the first on top, and is read row by row.
Figure heatMap(std::string name, std::string title, const Axis& rows, const Axis& columns, const Numbers& values,
               const std::string& quantity);

/// An empty figure along named variables, for the panels of barPanel.
Figure variableFigure(std::string name, std::string title, const Labels& variables);
Panel barPanel(Axis y, std::vector<double> values, const Labels& variables, int colour = 0);

} // namespace retort
