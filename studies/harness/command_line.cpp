#include "harness/command_line.hpp"

#include <CLI/CLI.hpp>
#include <charconv>
#include <set>

#include "harness/blas_start.hpp"
#include "harness/flag_wording.hpp"
#include "harness/progress.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {
namespace {

/// Adds an option whose value is a comma-separated list.
void add_list(CLI::App& app, const std::string& name, const std::string& help,
              const std::function<void(std::vector<std::string>)>& store) {
  const auto split = [name, store](const std::vector<std::string>& lists) {
    std::vector<std::string> items;
    for (const std::string& list : lists) {
      for (const std::string& item : CLI::detail::split(list + ",", ',')) {
        items.push_back(CLI::detail::trim_copy(item));
        require(!items.back().empty(), "{} has an empty entry in '{}'", name, list);
      }
    }
    store(std::move(items));
  };
  app.add_option_function<std::vector<std::string>>(name, split, help)
      ->allow_extra_args(false)
      ->type_name("LIST");
}

/// The long flags of a program and of its subcommands.
std::set<std::string> flags_of(const CLI::App& app) {
  std::set<std::string> flags;
  for (const CLI::Option* option : app.get_options()) {
    for (const std::string& name : option->get_lnames()) flags.insert("--" + name);
  }
  for (const CLI::App* child : app.get_subcommands({})) flags.merge(flags_of(*child));
  return flags;
}

}  // namespace

int parse_integer(const std::string& text, const std::string& what) {
  int value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  require(error != std::errc::result_out_of_range, "{} is out of range: {}", what, text);
  require(error == std::errc() && end == text.data() + text.size(),
          "{} takes a whole number, not '{}'", what, text);
  return value;
}

CommandLine::CommandLine(const std::string& name, const std::string& description,
                         const std::string& example)
    : app_(std::make_shared<CLI::App>(description, name)) {
  app_->footer("Example:\n  " + example);
  app_->set_version_flag("--version", name + " (Radialis) " RADIALIS_VERSION);
}

CommandLine CommandLine::subcommand(const std::string& name, const std::string& description,
                                    const std::string& example) {
  app_->require_subcommand(0, 1);
  CLI::App* child = app_->add_subcommand(name, description)->footer("Example:\n  " + example);
  return CommandLine(std::shared_ptr<CLI::App>(app_, child));
}

void CommandLine::flag(const std::string& name, bool& value, const std::string& help) {
  app_->add_flag(name, value, help);
}

void CommandLine::option(const std::string& name, std::string& value, const std::string& help) {
  app_->add_option(name, value, help)->default_str(value);
}

void CommandLine::option(const std::string& name, int& value, const std::string& help) {
  // CLI11's own conversion would read 010 as octal.
  app_->add_option_function<std::string>(
          name, [name, &value](const std::string& text) { value = parse_integer(text, name); },
          help)
      ->type_name("INT");
}

void CommandLine::option(const std::string& name, std::vector<std::string>& values,
                         const std::string& help) {
  add_list(*app_, name, help, [&](std::vector<std::string> items) { values = std::move(items); });
}

void CommandLine::option(const std::string& name, std::vector<int>& values,
                         const std::string& help) {
  add_list(*app_, name, help, [name, &values](const std::vector<std::string>& items) {
    values.clear();
    for (const std::string& item : items) values.push_back(parse_integer(item, name));
  });
}

void CommandLine::repeated_option(const std::string& name, std::vector<std::string>& values,
                                  const std::string& help) {
  // CLI11 would take the brackets off a value of a vector, and split it.
  app_->add_option_function<std::string>(
          name, [&values](const std::string& text) { values.push_back(text); }, help)
      ->trigger_on_parse();
}

void CommandLine::threads_option() {
  app_->add_option_function<std::string>(
          "--threads",
          [](const std::string& text) { set_thread_count(parse_integer(text, "--threads")); },
          "Number of threads (default: all cores)")
      ->type_name("INT");
}

bool CommandLine::given() const {
  return app_->parsed();
}

bool CommandLine::given(const std::string& option) const {
  return app_->count(option) > 0;
}

int CommandLine::run(int argc, char** argv, const std::function<int()>& body) {
  const std::string name = app_->get_name();
  const auto fail = [&](int status, std::string_view message) {
    if (!silent_) print_message(fmt::format("{}: error: {}", name, message));
    return status;
  };
  const Wording wording = flag_wording(flags_of(*app_));
  print_warnings(name + ": warning: ", wording);
  if (silent_) set_message_handler([](const Message& /*unsaid*/) {});
  try {
    start_threads();
    app_->parse(argc, argv);
    rest_blas_threads();
    const int status = body();
    require<Error>(std::cout.flush().good() && std::fflush(stdout) == 0,
                   "cannot write to standard output");
    return status;
  } catch (const CLI::Success& request) {
    return silent_ ? 0 : app_->exit(request);
  } catch (const CLI::ParseError& error) {
    return fail(2, fmt::format("{}. See {} --help", error.what(), name));
  } catch (const InvalidInput& error) {
    return fail(2, error.message().text(wording));
  } catch (const Error& error) {
    return fail(1, error.message().text(wording));
  } catch (const std::bad_alloc&) {
    return fail(1, "out of memory: use fewer nodes or neighbours, or a lower precision");
  } catch (const std::exception& error) {
    return fail(1, error.what());
  }
}

}  // namespace radialis
