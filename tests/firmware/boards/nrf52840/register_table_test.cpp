#include "firmware/boards/nrf52840/register_table.h"

#include <map>
#include <pugixml.hpp>
#include <string>

#include "tests/support/paths.h"

namespace tactus::fw::nrf {
namespace {

// Nordic's description of the chip, flattened to the names that the table uses.
class RegisterTable : public ::testing::Test {
 protected:
  struct Described {
    uint32_t address;
    pugi::xml_node node;
  };

  void SetUp() override {
    SKIP_WITHOUT_SHARED();
    ASSERT_TRUE(svd_.load_file((testing::SharedDir() / "reference/nrf52840.svd").c_str()));
    const pugi::xml_node peripherals = svd_.child("device").child("peripherals");
    std::map<std::string, pugi::xml_node> by_name;
    for (const pugi::xml_node peripheral : peripherals) {
      const std::string name = peripheral.child_value("name");
      by_name[name] = peripheral;
      const pugi::xml_attribute model = peripheral.attribute("derivedFrom");
      AddRegisters(by_name.at(model ? model.value() : name).child("registers"), name,
                   Number(peripheral, "baseAddress"));
      for (const pugi::xml_node interrupt : peripheral.children("interrupt")) {
        interrupts_[interrupt.child_value("name")] = Number(interrupt, "value");
      }
    }
  }

  static uint32_t Number(pugi::xml_node node, const char* child) { return node.child(child).text().as_uint(); }

  static pugi::xml_node Named(pugi::xml_node parent, std::string_view name) {
    return parent.find_child([&](pugi::xml_node child) { return child.child_value("name") == name; });
  }

  void AddRegisters(pugi::xml_node parent, const std::string& prefix, uint32_t base) {
    for (const pugi::xml_node node : parent) {
      if (!node.child("addressOffset")) continue;
      for (uint32_t index = 0; index < std::max(Number(node, "dim"), 1U); ++index) {
        std::string name = prefix + "." + node.child_value("name");
        if (const size_t at = name.find("%s"); at != std::string::npos) name.replace(at, 2, std::to_string(index));
        const uint32_t address = base + Number(node, "addressOffset") + index * Number(node, "dimIncrement");
        registers_[name] = {address, node};
        AddRegisters(node, name, address);
      }
    }
  }

  pugi::xml_document svd_;
  std::map<std::string, Described> registers_;
  std::map<std::string, uint32_t> interrupts_;
};

TEST_F(RegisterTable, EveryAddressAndInterruptIsTheSvds) {
  for (const NumberRow& row : kRegisterAddresses) {
    EXPECT_EQ(registers_[std::string(row.name)].address, row.number) << row.name;
  }
  for (const NumberRow& row : kInterruptNumbers) EXPECT_EQ(interrupts_[std::string(row.name)], row.number) << row.name;
}

TEST_F(RegisterTable, EveryFieldAndValueIsTheSvds) {
  for (const FieldRow& row : kRegisterFields) {
    SCOPED_TRACE(std::string(row.register_name) + " " + std::string(row.name));
    const size_t equals = row.name.find('=');
    const pugi::xml_node field =
        Named(registers_[std::string(row.register_name)].node.child("fields"), row.name.substr(0, equals));
    ASSERT_TRUE(field);
    EXPECT_EQ(Number(field, "lsb"), row.lowest_bit);
    EXPECT_EQ(Number(field, "msb"), row.lowest_bit + row.bits - 1);
    if (equals == std::string_view::npos) continue;
    const pugi::xml_node value = Named(field.child("enumeratedValues"), row.name.substr(equals + 1));
    ASSERT_TRUE(value);
    EXPECT_EQ(Number(value, "value"), row.value);
  }
}

}  // namespace
}  // namespace tactus::fw::nrf
