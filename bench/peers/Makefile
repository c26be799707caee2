# Builds the peers into ../target/peers: itpp, whiten, and eigen-<streams>x<antennas> or study-<streams>x<antennas>.
OUT := ../target/peers
FLAGS := -O3 -march=native -DNDEBUG
EIGEN := -std=c++17 $(patsubst -I%,-isystem %,$(shell pkg-config --cflags eigen3))
size = $(word $(1),$(subst x, ,$*))

$(OUT)/eigen-%: eigen.cpp sphere.hpp harness.hpp inputs.h | $(OUT)
	$(CXX) $(FLAGS) $(EIGEN) -DEIGEN_STACK_ALLOCATION_LIMIT=0 -DSTREAMS=$(call size,1) -DANTENNAS=$(call size,2) $< -o $@

$(OUT)/itpp: itpp.cpp harness.hpp inputs.h | $(OUT)
	$(CXX) $(FLAGS) -std=c++17 $< -litpp -o $@

$(OUT)/whiten: whiten.c inputs.h | $(OUT)
	$(CC) $(FLAGS) $< -llapacke -lopenblas -lm -o $@

$(OUT)/study-%: $(STUDY) | $(OUT)
	$(CXX) $(FLAGS) $(EIGEN) -DNT=$(call size,1) -DNR=$(call size,2) $< -litpp -o $@

$(OUT):
	mkdir -p $@
