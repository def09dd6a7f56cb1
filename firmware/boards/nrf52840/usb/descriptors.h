#pragma once

#include <cstddef>
#include <cstdint>

// How the device describes itself: one CDC-ACM serial port, under the ids that tools for this board look for.
namespace tactus::fw::nrf {

inline constexpr uint8_t kUsbPacketBytes = 64;
inline constexpr uint8_t kNotificationEndpoint = 0x81;  // required of the class, but never used
inline constexpr uint8_t kDataInEndpoint = 0x82;
inline constexpr uint8_t kDataOutEndpoint = 0x02;
inline constexpr uint8_t kUsbInterfaces = 2;

enum UsbString : uint8_t { kLanguageString, kMakerString, kProductString, kSerialString };

// clang-format off
inline constexpr uint8_t kDeviceDescriptor[] = {
    18, 1, 0x00, 0x02,       // USB 2.0
    0xEF, 2, 1,              // functions are given by interface associations
    kUsbPacketBytes,
    0x86, 0x28, 0x45, 0x80,  // 2886:8045
    0x00, 0x01,              // release 1.0
    kMakerString, kProductString, kSerialString,
    1,                       // configurations
};

inline constexpr uint8_t kConfigurationDescriptor[] = {
    9, 2, 75, 0, kUsbInterfaces, 1, 0, 0x80, 250,      // powered by the bus, 500 mA
    8, 11, 0, kUsbInterfaces, 2, 2, 0, 0,              // association of both interfaces
    9, 4, 0, 0, 1, 2, 2, 0, 0,                         // interface 0: abstract control, without AT commands
    5, 0x24, 0, 0x20, 0x01,                            // CDC 1.2
    5, 0x24, 1, 0, 1,                                  // no call management
    4, 0x24, 2, 2,                                     // line coding and control lines
    5, 0x24, 6, 0, 1,                                  // interface 0 controls interface 1
    7, 5, kNotificationEndpoint, 3, 16, 0, 255,        // interrupt
    9, 4, 1, 0, 2, 0x0A, 0, 0, 0,                      // interface 1: data
    7, 5, kDataOutEndpoint, 2, kUsbPacketBytes, 0, 0,  // bulk
    7, 5, kDataInEndpoint, 2, kUsbPacketBytes, 0, 0,
};
// clang-format on

inline constexpr uint8_t kLanguageDescriptor[] = {4, 3, 0x09, 0x04};  // US English

static_assert(sizeof kDeviceDescriptor == kDeviceDescriptor[0]);
static_assert(sizeof kConfigurationDescriptor == kConfigurationDescriptor[2]);

}  // namespace tactus::fw::nrf
