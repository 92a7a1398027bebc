#include "numerics/random.h"
#include "project/project_reader.h"
#include "project/project_writer.h"
#include "tests/support/suite.h"

#include <QRegularExpression>
#include <rapidcheck.h>

namespace retort::test {
namespace {

std::string resaved(const std::string& text) {
    return projectText(parseProject(text, "p.retort"));
}

/// A line of a project file, and a pattern for the line that stands for it once it is saved.
struct SampleLine {
    QString text;
    QString saved;
};

/// Lines that stay together: a key with its value, or a table within a table.
using SampleLines = std::vector<SampleLine>;

struct SampleTable {
    QString header;
    std::vector<SampleLines> keys; ///< In any order.
    SampleLines innerTable;
};

SampleLines keyLine(const QString& key, const QString& value) {
    return {{key + " = " + value, "^" + key + " = "}};
}

/// A project with each sort of table, whose values are spelled in one of the ways that TOML allows.
std::vector<SampleTable> sampleTables(RandomStream& random) {
    const auto either = [&random](const SampleLines& one, const SampleLines& other) {
        return random.uniform() < 0.5 ? one : other;
    };
    const SampleLines longArray{
        {"times = [", "^times = \\["}, {"  1,", "^  1,"}, {"  2, 3,", "^  2, 3,"}, {"]", "\\]"}};
    const SampleLines dotted{{"set.k = 2", "k = 2"}, {"set . \"τ\" = 3", "τ\" = 3"}};
    const SampleLines nested{{"ranges = [[1, 2],", "^ranges = "}, {"  [3, 4]]", R"(\[3, 4\]\])"}};
    const SampleLines ranges{{"[analysis.ranges]", "^ranges"}, {"k = [0,", "^ranges.k = "}, {"  5]", "5\\]"}};
    return {
        {"",
         {keyLine("format", "1"),
          keyLine("author", "\"\""),
          keyLine("title", "'no # comment'"),
          keyLine("guide", "''"),
          {{"notes = '''one = [\n# two\nthree'''", "^notes = |^three"}}}},
        {"[[model]]", {keyLine("name", "'m'"), keyLine("file", "'m.model'"), keyLine("time_unit", "''")}},
        {"[model.desk]", std::vector<SampleLines>(random.uniform() < 0.5 ? 0 : 1, keyLine("until", "4"))},
        {"[[data]]", {keyLine("name", "'d'"), keyLine("file", "'d\"#.csv'")}},
        {"[[analysis]]",
         {keyLine("name", "'a'"), keyLine("kind", "'simulate'"), keyLine("model", "'m'"),
          either(longArray, keyLine("times", "[]")), either(dotted, keyLine("set", "{ k = 2 }"))},
         either({{"[analysis.signals]", "^signals = "}}, {{"[analysis.signals]", "^signals"}, {"u = 't'", "u = "}})},
        {"[[analysis]]", {keyLine("name", "'b'"), keyLine("kind", "'regime_map'"), keyLine("model", "'m'"), nested}},
        {"[[analysis]]", {keyLine("name", "'c'"), keyLine("kind", "'campaign'"), keyLine("model", "'m'")}, ranges},
        {"[[figure]]", {keyLine("name", "'f'")}},
        {"[[figure.panel]]"},
        {"[[figure.panel.series]]", {keyLine("analysis", "'a'")}}};
}

/// Writes a sample with comments at random, and tells which of them another text has lost or moved.
class CommentedSample {
public:
    explicit CommentedSample(std::uint64_t seed) : random_(seed) {
        for (SampleTable& table : sampleTables(random_)) {
            if (!table.header.isEmpty()) {
                ++table_;
                text += "\n";
                // An empty model page is saved only for the sake of a comment.
                write({table.header, QRegularExpression::escape(table.header)}, table.header == "[model.desk]");
            }
            for (int i = sizeOf(table.keys) - 1; i > 0; --i) {
                std::swap(table.keys[i], table.keys[static_cast<int>(random_.between(0, i + 1))]);
            }
            table.keys.push_back(table.innerTable);
            for (const SampleLines& lines : table.keys) {
                std::ranges::for_each(lines, [this](const SampleLine& line) { write(line, false); });
            }
            text += comment("", "\n", {}, false);
        }
    }

    QStringList misplacedIn(const QString& saved) const {
        static const QRegularExpression header(R"(^\[\[?[a-z])");
        const QStringList lines = saved.split('\n');
        QStringList misplaced;
        for (const Expected& comment : expected_) {
            auto line = std::ranges::find_if(lines, [&](const QString& one) { return one.contains(comment.text); });
            while (!comment.line.isEmpty() && line != lines.end() && line->trimmed().startsWith('#')) {
                ++line;
            }
            const auto isHeader = [](const QString& one) { return one.contains(header); };
            if (saved.count(comment.text) != 1 || line == lines.end() ||
                !line->contains(QRegularExpression(comment.line)) ||
                std::count_if(lines.begin(), std::next(line), isHeader) != comment.table) {
                misplaced.append(comment.text);
            }
        }
        return misplaced;
    }

    QString text;

private:
    struct Expected {
        QString text;
        int table = 0;
        QString line; ///< That it is above or beside; empty at the end of a table.
    };

    QString comment(const QString& before, const QString& after, const QString& line, bool isCertain) {
        if (!isCertain && random_.uniform() < 0.6) {
            return {};
        }
        expected_.push_back({QString("# <%1> it's [a] = \"b").arg(expected_.size()), table_, line});
        return before + expected_.back().text + after;
    }

    void write(const SampleLine& line, bool hasComment) {
        text += comment("", "\n", line.saved, hasComment);
        text += comment("  ", "\n", line.saved, false);
        text += line.text + comment(" ", "", line.saved, false) + "\n";
    }

    RandomStream random_;
    std::vector<Expected> expected_;
    int table_ = 0;
};

constexpr const char* commentedHead = "format = 1\n\n[[model]]\nname = \"m\"\nfile = \"m.model\"\n\n"
                                      "[[analysis]]\nname = \"a\"\nkind = \"simulate\"\nmodel = \"m\"\n";

class ProjectCommentsTest : public QObject {
    Q_OBJECT

private slots:
    void everyCommentStaysWithItsKeyInItsTable() {
        QVERIFY(rc::check([](std::uint64_t seed) {
            const CommentedSample sample(seed);
            const Project project = parseProject(sample.text.toStdString(), "p.retort");
            const std::string saved = projectText(project);
            RC_LOG() << sample.text.toStdString() << "\nwas saved as\n" << saved;
            RC_ASSERT(sample.misplacedIn(QString::fromStdString(saved)).join('\n').toStdString() == std::string());
            RC_ASSERT(parseProject(saved, "p.retort") == project);
            RC_ASSERT(resaved(saved) == saved);
        }));
    }

    void emptyValuesAndLastArraysKeepTheirComments() {
        const std::string text = "format = 1\nauthor = \"\"  # your name\n\n[[model]]\nname = \"m\"\n"
                                 "file = \"m.model\"\n\n# nothing yet\n[model.desk]\n\n[[analysis]]\nname = \"a\"\n"
                                 "kind = \"simulate\"\nmodel = \"m\"\ntimes = [\n  1,  # early\n  # 2,\n]\n"
                                 "# rtol = 1e-6\n\n[[figure]]\nname = \"f\"\n";
        QCOMPARE(resaved(text), text);
    }

    void anEditKeepsTheCommentsOfWhatItChangesOrRemoves() {
        Project project = parseProject(std::string(commentedHead) +
                                           "until = 5 # long\ntimes = [\n1, # early\n]\n[analysis.set]\nk = 1 # slow\n"
                                           "q = 2 # dry\n\n[[figure]]\nname = 'f'\n",
                                       "p.retort");
        project.analyses[0].options = {{"times", NumberList{2}}, {"set", NamedValues{{"k", 3}}}};
        const std::string saved = projectText(project);
        CHECK_MENTIONS(saved, "# early\ntimes = [2]\n", "set.k = 3  # slow\n", "# dry\n# long\n\n[[figure]]");
        QCOMPARE(resaved(saved), saved);
    }

    void tablesWrittenInlineKeepTheirComments() {
        QCOMPARE(resaved("format = 1\n# all\nmodel = [ # both\n{ name = 'a', file = 'a' }, # first\n# second\n"
                         "{ name = 'b', file = 'b', desk = {} },\n] # end\n"),
                 "format = 1\n\n# all\n# both\n[[model]]  # first\nname = \"a\"\nfile = \"a\"\n\n"
                 "# second\n[[model]]\nname = \"b\"\nfile = \"b\"\n\n# end\n");
    }
};

RETORT_SUITE(ProjectCommentsTest);

} // namespace
} // namespace retort::test

#include "project_comments_test.moc"
