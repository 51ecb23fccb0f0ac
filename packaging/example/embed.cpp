#include <iostream>
#include <kparse/api.hpp>

using kparse::api::Language;

int main() {
  const Language imp = Language::load("imp1");
  const kparse::api::Run run = imp.run(imp.parse("int x = 6; x = x * 7;"));
  std::cout << run.configuration.cell("mem").text() << (run.stuck ? " (stuck)\n" : "\n");

  for (const kparse::api::Value& outcome : imp.search(imp.parse("int x = 1; x = x + 1;"))) {
    std::cout << outcome.cell("mem").text() << '\n';
  }

  try {
    imp.parse("int x = ;");
  } catch (const std::exception& error) {
    std::cout << error.what();
  }
}
