#pragma once

#include "analyses/api/figure.h"
#include "data/dataset.h"

// Building blocks for figures whose x axis is the rows of a data set, or its variables.
namespace retort {

/// The significant digits of a time in a text. They suffice for the seconds since 1970.
inline constexpr int timeDigits = 10;

/// The column's numbers as samples of a figure, without a copy.
Samples samplesOf(const SharedColumn& column);

Axis axisOf(const Column& column);

/// The numbers from 1 to `count`.
Samples counting(int count);

/// The x axis of a trend: each row lies at its time, or else at its number.
struct RowAxis {
    explicit RowAxis(const Dataset& data);

    /// A line through one value a row.
    Series trend(Samples values, int colour = 0) const;

    std::string link;
    Axis axis;
    Samples positions;
    bool isAscending = true;
};

/// Names a row as "row 161", with its time if it has one.
std::string rowText(const Dataset& data, int row);

/// Horizontal lines at the values, such as control limits.
Series levelAt(std::vector<double> values, std::string label);

/// The trend of a column. Excluded readings are drawn faint, and the axis fits the others.
Panel trendPanel(const Dataset& data, const RowAxis& rows, const SharedColumn& column, int colour);

Figure histogramFigure(const Dataset& data, const Column& column, const std::string& name);

/// A categorical axis, with one position for each name.
Axis axisOfNames(std::string name, const Labels& names);

/// A horizontal bar for each name, the first on top. The first `leading` bars have a colour of their own.
Figure rankingFigure(std::string name, std::string title, Axis along, const Texts& names, const Numbers& values,
                     int leading);

/// A heat map. `values` holds the cells row by row, with the first row on top.
Figure heatMap(std::string name, std::string title, const Axis& rows, const Axis& columns, const Numbers& values,
               const std::string& quantity);

/// An empty figure along named variables, for the panels of barPanel.
Figure variableFigure(std::string name, std::string title, const Labels& variables);
Panel barPanel(Axis y, std::vector<double> values, const Labels& variables, int colour = 0);

} // namespace retort
