// Small Abaqus inputs whose answers are known.
#pragma once

#include <string>

namespace abaqus_models {

/// A stiff plate of 2 by 1 that can only move along z. It hangs on a truss of stiffness 50 at each corner. The first
/// step brings a pressure of 3 under it, and the second lowers the trusses' anchors by 0.1.
inline const std::string raft = R"(*Heading
A raft
*Part, name=Raft
*Node
1, 0, 0, 0
2, 1, 0, 0
3, 2, 0, 0
4, 0, 1, 0
5, 1, 1, 0
6, 2, 1, 0
11, 0, 0, -1
12, 2, 0, -1
13, 0, 1, -1
14, 2, 1, -1
*Element, type=S4R, elset=Deck
1, 1, 2, 5, 4
2, 2, 3, 6, 5
*Element, type=T3D2, elset=Ropes
3, 1, 11
4, 3, 12
5, 4, 13
6, 6, 14
*Shell Section, elset=Deck, material=Wood
0.2, 5
*Solid Section, elset=Ropes, material=Hemp
0.5
*End Part
*Assembly, name=Assembly
*Instance, name=Raft-1, part=Raft
0, 0, 5
*End Instance
*Nset, nset=Anchors, instance=Raft-1
11, 12, 13, 14
*Nset, nset=Guides, instance=Raft-1
1, 3
*Elset, elset=Under, instance=Raft-1
1, 2
*Surface, type=ELEMENT, name=Wet
Under, SNEG
*End Assembly
*Amplitude, name=Gently, definition=SMOOTH STEP
0, 0, 2, 1
*Material, name=Wood
*Elastic
1e9, 0.3
*Material, name=Hemp
*Elastic
100, 0
*Boundary
Guides, 1, 2
Anchors, PINNED
*Step, name=Lift, nlgeom=YES
*Static
0.1, 2
*Dsload, amplitude=Gently
Wet, P, 3
*Output, field, variable=PRESELECT
*End Step
*Step, name=Haul, nlgeom=YES
*Static
0.1, 1
*Boundary
Anchors, 3, 3, -0.1
*End Step
)";

/// A unit cube on rollers, with a Young's modulus of 1000 and a Poisson's ratio of 0.25, under a pressure of 0.01.
inline const std::string cube = R"(*Node
1, 0, 0, 0
2, 1, 0, 0
3, 1, 1, 0
4, 0, 1, 0
5, 0, 0, 1
6, 1, 0, 1
7, 1, 1, 1
8, 0, 1, 1
*Element, type=C3D8, elset=All
1, 1, 2, 3, 4, 5, 6, 7, 8
*Nset, nset=Floor
1, 2, 3, 4
*Nset, nset=West
1, 4, 5, 8
*Nset, nset=South
1, 2, 5, 6
*Surface, name=Lid
All, S2
*Solid Section, elset=All, material=Rubber
*Material, name=Rubber
*Elastic
1000, 0.25
*Boundary
Floor, ZSYMM
West, XSYMM
South, YSYMM
*Step, nlgeom
*Static
*Dsload
Lid, P, 0.01
*End Step
)";

/// Throws if the text lacks that part.
inline std::string with(std::string text, const std::string& part, const std::string& instead) {
  return text.replace(text.find(part), part.size(), instead);
}

}  // namespace abaqus_models
