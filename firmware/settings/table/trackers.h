#pragma once

#include "firmware/settings/setting_spec.h"

namespace tactus::fw {

inline constexpr auto kTrackerSettings = Join(
    Category("tempo", Float("tapbpm", "125", 60, 200, "Tempo preferred among half, double and the like")
                          .Unit("BPM")
                          .For("hypotheses,resonator,fusion,agents,particles")
                          .Sweep("105,115,125,140")),
    Category(
        "hypotheses",
        Float("hypomatch", "0.05", 0.01F, 0.15F, "Relative difference within which two tempos are one hypothesis")
            .For("hypotheses")
            .Sweep("0.03,0.05,0.08"),
        Float("hypomargin", "0.1", 0, 0.5F, "Lead in confidence that promotes a hypothesis")
            .For("hypotheses")
            .Sweep("0.03,0.1,0.15,0.25"),
        Float("hypohalflife", "32", 4, 128, "How long a hypothesis outlasts its evidence")
            .Unit("beats")
            .For("hypotheses")
            .Sweep("8,32,64"),
        Integer("hypodebug", "0", 0, 3, "Debug lines: 1 for new and promoted hypotheses, 2 adds the primary, 3 all")
            .For("hypotheses")
            .Sweep("0")),
    Category(
        "resonator",
        Float("resweak", "0.5", 0, 1, "Share of the weak onset stream, against the strong")
            .For("resonator")
            .Sweep("0,0.5,1"),
        Float("resvu", "0.2", 0, 1, "Share of rises in loudness, against onsets").For("resonator").Sweep("0,0.2,0.5"),
        Float("rescrosscheck", "3", 0, 6, "Weight of the autocorrelation's check on each tempo")
            .For("resonator")
            .Sweep("0,1,3,5"),
        Float("resintervals", "0.2", 0, 2, "Weight of the intervals between onsets").For("resonator").Sweep("0,0.2,1"),
        Float("reshysteresis", "0.15", 0, 1, "Lead that another tempo needs to break the lock")
            .For("resonator")
            .Sweep("0,0.15,0.4"),
        Float("resphasegain", "0.4", 0.02F, 1, "Share of its phase error that the loop corrects at each step")
            .For("resonator")
            .Sweep("0.08,0.2,0.4,0.8")),
    Category(
        "fusion",
        Float("fusionacf", "0.4", 0, 1, "Weight of the autocorrelation's phase; 0 is off")
            .For("fusion")
            .Sweep("0,0.4,1"),
        Float("fusionpulse", "1", 0, 1, "Weight of the pulse train's phase; 0 is off").For("fusion").Sweep("0,0.5,1"),
        Float("fusioncomb", "0.7", 0, 1, "Weight of the comb filter's phase; 0 is off").For("fusion").Sweep("0,0.7,1"),
        Float("fusionfeedback", "0.85", 0.5F, 0.98F, "Feedback of that comb filter")
            .For("fusion")
            .Needs("fusioncomb")
            .Sweep("0.7,0.85,0.95"),
        Float("fusionhint", "0.03", 0, 0.1F, "Furthest that transients may move the beat")
            .Unit("beats")
            .For("fusion")
            .Sweep("0,0.03,0.1")),
    Category("agents", Integer("agentcount", "8", 5, 10, "Agents that compete").For("agents").Sweep("5,8,10"),
             Float("agentgain", "0.55", 0.05F, 1, "Share of its timing error that an agent corrects at each beat")
                 .For("agents")
                 .Sweep("0.3,0.55,0.8"),
             Float("agentmemory", "8", 2, 32, "Span over which an agent is judged")
                 .Unit("beats")
                 .For("agents")
                 .Sweep("4,8,16"),
             Float("agentmargin", "0.1", 0, 0.5F, "Lead that an agent needs to take over")
                 .For("agents")
                 .Sweep("0,0.1,0.25")),
    Category("particles",
             Float("particletrust", "0.25", 0.01F, 1, "How much one onset sways the weights")
                 .For("particles")
                 .Sweep("0.1,0.25,0.5"),
             Float("particledrift", "0.004", 0, 0.03F, "Relative drift of a particle's tempo at each resampling")
                 .For("particles")
                 .Sweep("0.001,0.004,0.012"),
             Integer("particlescouts", "2", 0, 16, "Particles sent to each of half and double the tempo")
                 .For("particles")
                 .Sweep("0,2,8")));

}  // namespace tactus::fw
