//! The choice of activation function.

/// The function after each hidden layer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Activation {
    /// `max(z, 0.01 z)`.
    LeakyRelu,
    /// `tanh z`.
    Tanh,
}
