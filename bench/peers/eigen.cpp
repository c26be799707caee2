// naive-ml and siw with fixed-size Eigen, for the sizes -DSTREAMS and -DANTENNAS. W is dense, as in the paper.
// Usage: eigen INPUTS naive-ml|siw|siw-latency SECONDS DECISIONS
#include <complex>
#include <string>

#include "harness.hpp"
#include "sphere.hpp"

namespace {

constexpr int ROWS = 2 * ANTENNAS, LEVELS = 2 * STREAMS;

using Complex = std::complex<double>;
using Decoder = SphereDecoder<ROWS, LEVELS>;
using Model = Decoder::Model;
using Point = Decoder::Point;
using Channel = Eigen::Matrix<Complex, ANTENNAS, STREAMS, Eigen::RowMajor>;
using Received = Eigen::Matrix<Complex, ANTENNAS, 1>;
using Square = Eigen::Matrix<double, ROWS, ROWS>;

// A point with the Cholesky factor of its W, and its f̂.
struct Scored {
    Point x;
    Eigen::LLT<Square> root;
    double score;
};

class Receiver {
   public:
    explicit Receiver(const Inputs &inputs) : inputs(inputs), link(inputs.header), axis(link.qam), decoder(axis) {}

    Point naive_ml(long vector) {
        load(vector, scratch);
        return decoder.nearest(scratch, expected_distance(link));
    }

    Point siw(long vector) {
        load(vector, model);
        scratch = model;
        Scored *best = &first, *rival = &second;
        score(decoder.nearest(scratch, expected_distance(link)), *best);
        challenge(lmmse(vector), best, rival);
        scratch = model;
        best->root.matrixL().solveInPlace(scratch);
        challenge(decoder.nearest(scratch, STREAMS / link.snr), best, rival);
        return best->x;
    }

   private:
    const double *channel(long vector) const { return inputs.channels + vector * ROWS * STREAMS; }
    const double *received(long vector) const { return inputs.received + vector * ROWS; }

    // The real model [H y], with real and imaginary parts in turn.
    void load(long vector, Model &to) const {
        const double *h = channel(vector);
        for (int row = 0; row < ROWS; row += 2) {
            for (int column = 0; column < LEVELS; column += 2, h += 2) {
                to(row, column) = to(row + 1, column + 1) = h[0];
                to(row + 1, column) = h[1];
                to(row, column + 1) = -h[1];
            }
        }
        to.col(LEVELS) = Eigen::Map<const Eigen::Matrix<double, ROWS, 1>>(received(vector));
    }

    Point lmmse(long vector) const {
        const Eigen::Matrix<Complex, ANTENNAS, STREAMS> H =
            Eigen::Map<const Channel>(reinterpret_cast<const Complex *>(channel(vector)));
        const Eigen::Map<const Received> y(reinterpret_cast<const Complex *>(received(vector)));
        Eigen::Matrix<Complex, STREAMS, STREAMS> gram = H.adjoint() * H;
        gram.diagonal().array() += 1 / link.snr;
        const Eigen::Matrix<Complex, STREAMS, 1> estimate = gram.llt().solve(H.adjoint() * y);
        return Eigen::Map<const Point>(reinterpret_cast<const double *>(estimate.data())).unaryExpr([&](double value) {
            return axis.point(axis.nearest(axis.position(value)));
        });
    }

    // W = I + 2γ·BQBᵀ, where the receive phases fill only 2×2 blocks; f̂ = −γ·bᵀW⁻¹b − ½ ln det W.
    void score(const Point &x, Scored &scored) {
        Eigen::Matrix<double, ROWS, STREAMS> B;
        const double scale = std::sqrt(2 * link.snr * link.transmit_variance_rad2);
        for (int k = 0; k < STREAMS; k++) {
            B.col(k) = scale * x[2 * k] * model.col(2 * k + 1) - scale * x[2 * k + 1] * model.col(2 * k);
        }
        W.noalias() = B.lazyProduct(B.transpose());
        const double gain = 2 * link.snr * link.receive_variance_rad2;
        for (int row = 0; row < ROWS; row += 2) {
            const double re = model(row, LEVELS), im = model(row + 1, LEVELS);
            W(row, row) += 1 + gain * im * im;
            W(row + 1, row) -= gain * re * im;
            W(row + 1, row + 1) += 1 + gain * re * re;
        }
        scored.x = x;
        scored.root.compute(W);
        Eigen::Matrix<double, ROWS, 1> b = model.col(LEVELS) - model.leftCols<LEVELS>() * x;
        scored.root.matrixL().solveInPlace(b);
        scored.score = -link.snr * b.squaredNorm() - std::log(scored.root.matrixLLT().diagonal().prod());
    }

    void challenge(const Point &x, Scored *&best, Scored *&rival) {
        if ((x - best->x).cwiseAbs().maxCoeff() < axis.spacing / 2) return;
        score(x, *rival);
        if (rival->score > best->score) std::swap(best, rival);
    }

    const Inputs inputs;
    const Header link;
    const Axis axis;
    Decoder decoder;
    Model model, scratch;
    Square W;
    Scored first, second;
};

}  // namespace

int main(int count, char **arguments) {
    require(count == 5, "usage: eigen INPUTS naive-ml|siw|siw-latency SECONDS DECISIONS");
    const Inputs inputs = read_inputs(arguments[1]);
    require(inputs.header.streams == STREAMS && inputs.header.antennas == ANTENNAS, "built for another size");
    const std::string mode = arguments[2];
    const double seconds = atof(arguments[3]);
    const long vectors = inputs.header.count;

    static Receiver receiver(inputs);
    std::vector<double> points(vectors * LEVELS);
    auto decision = [&](long vector) { return Eigen::Map<Point>(&points[vector * LEVELS]); };
    auto siw = [&](long vector) { decision(vector) = receiver.siw(vector); };
    if (mode == "naive-ml") {
        time_passes(vectors, seconds, [&](long vector) { decision(vector) = receiver.naive_ml(vector); });
    } else if (mode == "siw") {
        time_passes(vectors, seconds, siw);
    } else {
        require(mode == "siw-latency", "unknown mode");
        time_calls(vectors, seconds, siw);
    }
    write_points(arguments[4], points);
}
