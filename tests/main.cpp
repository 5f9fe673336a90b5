// The doctest runner. It fails when its filters select nothing, so that a misspelt name cannot pass.
#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <iostream>

namespace {

bool& nothing_ran() {
  static bool value = false;
  return value;
}

struct EmptyRunListener : doctest::IReporter {
  explicit EmptyRunListener(const doctest::ContextOptions& /*options*/) {}

  void test_run_end(const doctest::TestRunStats& run) override { nothing_ran() = run.numTestCasesPassingFilters == 0; }

  void report_query(const doctest::QueryData& /*query*/) override {}
  void test_run_start() override {}
  void test_case_start(const doctest::TestCaseData& /*test*/) override {}
  void test_case_reenter(const doctest::TestCaseData& /*test*/) override {}
  void test_case_end(const doctest::CurrentTestCaseStats& /*test*/) override {}
  void test_case_exception(const doctest::TestCaseException& /*exception*/) override {}
  void test_case_skipped(const doctest::TestCaseData& /*test*/) override {}
  void subcase_start(const doctest::SubcaseSignature& /*subcase*/) override {}
  void subcase_end() override {}
  void log_assert(const doctest::AssertData& /*assertion*/) override {}
  void log_message(const doctest::MessageData& /*message*/) override {}
};

}  // namespace

int main(int argc, char** argv) {
  doctest::registerReporter<EmptyRunListener>("empty_run", 0, false);
  const int status = doctest::Context(argc, argv).run();
  if (nothing_ran()) {
    std::cerr << "No case has such a name; --list-test-cases shows them all.\n";
    return 1;
  }
  return status;
}
