#include "import/encoding.h"

#include "import/cell_text.h"
#include "import/decoder.h"
#include "support/basics.h"
#include "support/text.h"

#include <uchardet.h>

#include <array>

namespace retort::importing {
namespace {

using namespace std::string_view_literals;

constexpr long decodingBlockBytes = 1 << 18;
constexpr std::size_t sampleBytes = 1 << 16;

const std::vector<std::string>& codePages() {
    static const std::vector<std::string> names{"Windows-1252", "Windows-1250", "Windows-1251", "GB18030",
                                                "CP932",        "CP949",        "Big5",         "CP850"};
    return names;
}

std::optional<std::string> markedEncoding(std::string_view start) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 5> marks{{{"\xEF\xBB\xBF", utf8},
                                                                                  {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                                                  {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                                                  {"\xFF\xFE", "UTF-16LE"},
                                                                                  {"\xFE\xFF", "UTF-16BE"}}};
    for (const auto& [mark, encoding] : marks) {
        if (start.starts_with(mark)) {
            return std::string(encoding);
        }
    }
    return std::nullopt;
}

/// Digits and separators leave every other byte of UTF-16 zero.
std::optional<std::string> unmarkedUtf16(std::string_view start) {
    std::array<int, 2> zeros{};
    for (int i = 0; i < sizeOf(start); ++i) {
        zeros[i % 2] += start[i] == '\0' ? 1 : 0;
    }
    const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
    if (5 * more <= sizeOf(start) || 10 * fewer > more) {
        return std::nullopt;
    }
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

void refuseUnlessText(std::string start, const std::string& encoding, const Job& job) {
    std::string text;
    Decoder(encoding).decode(start, false, text);
    const long zeros = std::ranges::count(text, '\0');
    const long controls = std::ranges::count_if(text, [](char byte) {
        return isAscii(byte) && byte > 0 && byte < ' ' && "\t\n\r\f\x1A\x1B"sv.find(byte) == std::string_view::npos;
    });
    if (50 * controls > sizeOf(text) + 50 || 4 * zeros > 3 * sizeOf(text)) {
        job.fail(0, "this is a binary file, not text or an .xlsx workbook; export the data as CSV or .xlsx");
    }
    const std::string opening = folded(stripped(text).substr(0, 12));
    for (const std::string_view tag : {"<?xml", "<!doctype", "<html", "<table"}) {
        if (opening.starts_with(tag)) {
            job.fail(0, "this is an XML or HTML page; open it in a spreadsheet and save it as .xlsx or CSV");
        }
    }
}

/// What a file holds beyond ASCII.
struct Survey {
    long sequences = 0; ///< Valid in UTF-8.
    long strays = 0;
    std::string sample; ///< The words around the strays, one a line.
};

bool endsWord(char byte) {
    return "\r\n\t,;\""sv.find(byte) != std::string_view::npos;
}

void survey(std::string_view block, Survey& found) {
    std::size_t sampledTo = 0;
    for (std::size_t at = asciiLength(block); at < block.size(); at += asciiLength(block.substr(at))) {
        const std::size_t length = sequenceLength(block.substr(at));
        ++(length > 0 ? found.sequences : found.strays);
        if (length == 0 && at >= sampledTo && found.sample.size() < sampleBytes) {
            const auto* from = std::find_if(std::reverse_iterator(block.begin() + at), block.rend(), endsWord).base();
            const auto* to = std::find_if(block.begin() + at, block.end(), endsWord);
            found.sample.append(from, to).append("\n");
            sampledTo = to - block.begin();
        }
        at += std::max<std::size_t>(length, 1);
    }
}

Survey surveyOf(ByteSource& source, long bytesToSearch, const Monitor& monitor) {
    Survey found;
    std::string block;
    for (long offset = 0; offset < std::min(source.size(), bytesToSearch) && found.sample.size() < sampleBytes;) {
        monitor.throwIfCancelled();
        block.clear();
        const bool isLast = source.read(offset, decodingBlockBytes, block) + offset == source.size();
        // Ending at a line end keeps every character whole.
        const std::size_t lineEnd = isLast ? std::string::npos : block.find_last_of("\r\n");
        block.resize(lineEnd == std::string::npos ? block.size() : lineEnd + 1);
        survey(block, found);
        offset += std::ssize(block);
    }
    return found;
}

/// Western European text has its accents and signs singly or in pairs; other scripts fill whole words.
bool looksWestern(std::string_view sample) {
    constexpr std::string_view signs =
        "\x80\x85\x89\x91\x92\x93\x94\x96\x97\x99\xA0\xA3\xA7\xA9\xAA\xAB\xAE\xB0\xB1\xB2"
        "\xB3\xB4\xB5\xB7\xBA\xBB\xBC\xBD\xBE";
    int run = 0;
    for (const char byte : sample) {
        run = isAscii(byte) ? 0 : run + 1;
        if (run > 2 || (run > 0 && static_cast<unsigned char>(byte) < 0xC0 && signs.find(byte) == std::string::npos)) {
            return false;
        }
    }
    return true;
}

std::string guessOfUchardet(const std::string& sample) {
    const std::unique_ptr<uchardet, decltype(&uchardet_delete)> detector(uchardet_new(), uchardet_delete);
    uchardet_handle_data(detector.get(), sample.data(), sample.size());
    uchardet_data_end(detector.get());
    return uchardet_get_charset(detector.get());
}

std::string guessCodePage(const std::string& sample, Job& job) {
    // The degree sign of DOS is a letter to Windows.
    if (looksWestern(sample) && sample.find("\370C") == std::string::npos) {
        return std::string(western);
    }
    std::vector<std::string> candidates = codePages();
    candidates.insert(candidates.begin(), guessOfUchardet(sample));
    std::vector<Doubt::Answer> answers;
    std::vector<std::string> readings;
    int withDegrees = 0;
    for (const std::string& candidate : candidates) {
        const std::optional<std::string> text = decoded(sample, candidate);
        if (text && std::ranges::find(readings, *text) == readings.end()) {
            readings.push_back(*text);
            // Plant data have too few letters for uchardet, but often a temperature's unit.
            const bool hasDegrees = text->find("°C") != std::string::npos || text->find("℃") != std::string::npos;
            answers.insert(hasDegrees ? answers.begin() + withDegrees++ : answers.end(),
                           {candidate, candidate + ": " + inQuotes(text->substr(0, text->find('\n')))});
        }
    }
    // CP850 gives every byte a meaning, so there is an answer wherever iconv has its tables.
    std::string likeliest = answers.empty() ? std::string(western) : answers.front().value;
    if (answers.size() > 1) {
        const std::string question = "the file does not state its encoding, and was read as " + answers.front().label +
                                     "; if that is garbled, set another, such as " +
                                     setting("encoding", answers[1].value);
        job.doubt("encoding", 0, question, std::move(answers), false);
    }
    return likeliest;
}

void checkKnown(const std::string& encoding, const Job& job) {
    if (!Decoder::knows(encoding)) {
        std::vector<std::string> names{std::string(utf8), "UTF-16LE", "UTF-16BE", "ISO-8859-1"};
        names.insert(names.end(), codePages().begin(), codePages().end());
        job.fail(0, "there is no encoding " + inQuotes(encoding) + suggestionOrChoices(encoding, names));
    }
}

} // namespace

std::string chooseEncoding(ByteSource& source, long bytesToSearch, Job& job) {
    const std::string start = source.firstBytes(4096);
    std::optional<std::string> encoding = job.given.encoding;
    if (encoding) {
        checkKnown(*encoding, job);
    } else {
        encoding = markedEncoding(start);
        encoding = encoding ? encoding : unmarkedUtf16(start);
    }
    refuseUnlessText(start, encoding.value_or(std::string(utf8)), job);
    if (encoding) {
        return *encoding;
    }
    const Survey found = surveyOf(source, bytesToSearch, job.monitor);
    if (found.sequences >= found.strays) {
        return std::string(utf8);
    }
    std::string codePage = guessCodePage(found.sample, job);
    job.note("The file does not state its encoding; " + codePage + " fits its letters.");
    return codePage;
}

} // namespace retort::importing
