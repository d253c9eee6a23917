(** Every statement, with its proof under the same name. [./check] holds this list to the files of statements. *)

From PPIGD Require Statements UnivariateStatements GridStatements MethodStatements CertificateStatements.
From PPIGD Require PlannerStatements.
From PPIGD Require Agreement Cells Certified Convergence Counterexamples Counts Divided Examples Grid Identities.
From PPIGD Require Lagrange Moments Operators PaperBounds Patches Planner Quadrature RunExamples Tensor Univariate.
From PPIGD Require RateStatements LossStatements.
From PPIGD Require BuiltIn Caratheodory Counting EarlyStop FewRows LowerBound RateExamples Regimes RuleDescent.
From PPIGD Require FloatStatements.
From PPIGD Require AnyOrder BasisRounding EstimateRounding Expressions FloatDescent FloatExamples FloatRun InOrder.
From PPIGD Require Location Overflow RuleRounding StepSize.

(** * The paper's theory *)

Theorem lagrange_basis : Statements.lagrange_basis.
Proof. exact Lagrange.lagrange_basis_holds. Qed.

Theorem divided_differences : Statements.divided_differences.
Proof. exact Divided.divided_differences_holds. Qed.

Theorem univariate_bound : Statements.univariate_bound.
Proof. exact Univariate.univariate_bound_holds. Qed.

Theorem sharp_constants : Statements.sharp_constants.
Proof. exact Certified.sharp_constants_holds. Qed.

Theorem blended_decomposition : Statements.blended_decomposition.
Proof. exact Operators.blended_decomposition_holds. Qed.

Theorem error_decomposition : Statements.error_decomposition.
Proof. exact Operators.error_decomposition_holds. Qed.

Theorem interchange : Statements.interchange.
Proof. exact Tensor.interchange_holds. Qed.

Theorem iterated_bound : Statements.iterated_bound.
Proof. exact PaperBounds.iterated_bound_holds. Qed.

Theorem tensor_bound : Statements.tensor_bound.
Proof. exact PaperBounds.tensor_bound_holds. Qed.

Theorem sharp_tensor_bound : Statements.sharp_tensor_bound.
Proof. exact Tensor.sharp_tensor_bound_holds. Qed.

Theorem moment_bound : Statements.moment_bound.
Proof. exact Moments.moment_bound_holds. Qed.

Theorem gradient_error : Statements.gradient_error.
Proof. exact PaperBounds.gradient_error_holds. Qed.

Theorem convex_convergence : Statements.convex_convergence.
Proof. exact Convergence.convex_convergence_holds. Qed.

Theorem nonconvex_convergence : Statements.nonconvex_convergence.
Proof. exact Convergence.nonconvex_convergence_holds. Qed.

(** * One variable *)

Theorem closed_form_constants : UnivariateStatements.closed_form_constants.
Proof. exact Univariate.closed_form_constants_holds. Qed.

Theorem lebesgue_bound : UnivariateStatements.lebesgue_bound.
Proof. exact Univariate.lebesgue_bound_holds. Qed.

Theorem error_formula : UnivariateStatements.error_formula.
Proof. exact Identities.error_formula_holds. Qed.

Theorem node_polynomial_bound : UnivariateStatements.node_polynomial_bound.
Proof. exact Identities.node_polynomial_bound_holds. Qed.

Theorem divided_difference_bound_repaired : UnivariateStatements.divided_difference_bound_repaired.
Proof. exact Divided.divided_difference_bound_repaired_holds. Qed.

(** * The tensor product and the grid *)

Theorem successive_interpolation : GridStatements.successive_interpolation.
Proof. exact Quadrature.successive_interpolation_holds. Qed.

Theorem tensor_basis : GridStatements.tensor_basis.
Proof. exact Identities.tensor_basis_holds. Qed.

Theorem patch_node_count_repaired : GridStatements.patch_node_count_repaired.
Proof. exact Patches.patch_node_count_repaired_holds. Qed.

Theorem piecewise_bound : GridStatements.piecewise_bound.
Proof. exact Grid.piecewise_bound_holds. Qed.

Theorem quadrature_form : GridStatements.quadrature_form.
Proof. exact Quadrature.quadrature_form_holds. Qed.

(** * The method *)

Theorem most_cells_suffice : MethodStatements.most_cells_suffice.
Proof. exact Cells.most_cells_suffice_holds. Qed.

Theorem gradient_error_margin : MethodStatements.gradient_error_margin.
Proof. exact Cells.gradient_error_margin_holds. Qed.

Theorem convex_iterations_least : MethodStatements.convex_iterations_least.
Proof. exact Counts.convex_iterations_least_holds. Qed.

Theorem convex_accuracy : MethodStatements.convex_accuracy.
Proof. exact Convergence.convex_accuracy_holds. Qed.

Theorem convex_complexity_repaired : MethodStatements.convex_complexity_repaired.
Proof. exact Counts.convex_complexity_repaired_holds. Qed.

Theorem nonconvex_complexity_repaired : MethodStatements.nonconvex_complexity_repaired.
Proof. exact Counts.nonconvex_complexity_repaired_holds. Qed.

Theorem invariant_ball : MethodStatements.invariant_ball.
Proof. exact Convergence.invariant_ball_holds. Qed.

Theorem inexact_descent : MethodStatements.inexact_descent.
Proof. exact Convergence.inexact_descent_holds. Qed.

Theorem convex_count_refuted : MethodStatements.convex_count_refuted.
Proof. exact Counterexamples.convex_count_refuted_holds. Qed.

Theorem nonconvex_count_refuted : MethodStatements.nonconvex_count_refuted.
Proof. exact Counterexamples.nonconvex_count_refuted_holds. Qed.

Theorem smooth_example : MethodStatements.smooth_example.
Proof. exact Examples.smooth_example_holds. Qed.

Theorem holder_example : MethodStatements.holder_example.
Proof. exact Examples.holder_example_holds. Qed.

Theorem moment_example : MethodStatements.moment_example.
Proof. exact Examples.moment_example_holds. Qed.

Theorem convergence_example : MethodStatements.convergence_example.
Proof. exact RunExamples.convergence_example_holds. Qed.

Theorem convex_example : MethodStatements.convex_example.
Proof. exact RunExamples.convex_example_holds. Qed.

Theorem nonconvex_example : MethodStatements.nonconvex_example.
Proof. exact RunExamples.nonconvex_example_holds. Qed.

Theorem ball_example : MethodStatements.ball_example.
Proof. exact RunExamples.ball_example_holds. Qed.

(** * The certificate *)

Theorem certified_constants : CertificateStatements.certified_constants.
Proof. exact Certified.certified_constants_holds. Qed.

Theorem certified_lookups : CertificateStatements.certified_lookups.
Proof. exact Certified.certified_lookups_holds. Qed.

(** * The planner and the Rust reference *)

Theorem planned_grid : PlannerStatements.planned_grid.
Proof. exact Planner.planned_grid_holds. Qed.

Theorem reference_agrees : PlannerStatements.reference_agrees.
Proof. exact Agreement.reference_agrees_holds. Qed.

(** * Rates *)

Theorem grid_lower_bound : RateStatements.grid_lower_bound.
Proof. exact LowerBound.grid_lower_bound_holds. Qed.

Theorem recombination : RateStatements.recombination.
Proof. exact Caratheodory.recombination_holds. Qed.

Theorem few_rows_suffice : RateStatements.few_rows_suffice.
Proof. exact FewRows.few_rows_suffice_holds. Qed.

Theorem single_exponential : RateStatements.single_exponential.
Proof. exact Counting.single_exponential_holds. Qed.

Theorem moment_convergence : RateStatements.moment_convergence.
Proof. exact RuleDescent.moment_convergence_holds. Qed.

Theorem moment_complexity : RateStatements.moment_complexity.
Proof. exact RuleDescent.moment_complexity_holds. Qed.

Theorem nonconvex_moment_complexity : RateStatements.nonconvex_moment_complexity.
Proof. exact RuleDescent.nonconvex_moment_complexity_holds. Qed.

Theorem gap_at_start : RateStatements.gap_at_start.
Proof. exact Regimes.gap_at_start_holds. Qed.

Theorem convex_regime : RateStatements.convex_regime.
Proof. exact Regimes.convex_regime_holds. Qed.

Theorem nonconvex_regime : RateStatements.nonconvex_regime.
Proof. exact Regimes.nonconvex_regime_holds. Qed.

Theorem moment_regime : RateStatements.moment_regime.
Proof. exact Regimes.moment_regime_holds. Qed.

Theorem nonconvex_moment_regime : RateStatements.nonconvex_moment_regime.
Proof. exact Regimes.nonconvex_moment_regime_holds. Qed.

Theorem rule_example : RateStatements.rule_example.
Proof. exact RateExamples.rule_example_holds. Qed.

Theorem regime_example : RateStatements.regime_example.
Proof. exact RateExamples.regime_example_holds. Qed.

Theorem dimension_example : RateStatements.dimension_example.
Proof. exact RateExamples.dimension_example_holds. Qed.

(** * Stopping early *)

Theorem convex_complexity_refuted : MethodStatements.convex_complexity_refuted.
Proof. exact EarlyStop.convex_complexity_refuted_holds. Qed.

(** * The built-in losses *)

Theorem loss_constants_repaired : LossStatements.loss_constants_repaired.
Proof. exact BuiltIn.loss_constants_repaired_holds. Qed.

Theorem sigmoid_example : LossStatements.sigmoid_example.
Proof. exact BuiltIn.sigmoid_example_holds. Qed.

(** * Rounding *)

Theorem expression_rounding : FloatStatements.expression_rounding.
Proof. exact Expressions.expression_rounding_holds. Qed.

Theorem binary64_evaluation : FloatStatements.binary64_evaluation.
Proof. exact Overflow.binary64_evaluation_holds. Qed.

Theorem exact_location : FloatStatements.exact_location.
Proof. exact Location.exact_location_holds. Qed.

Theorem floor_location : FloatStatements.floor_location.
Proof. exact Location.floor_location_holds. Qed.

Theorem depth_bound : FloatStatements.depth_bound.
Proof. exact AnyOrder.depth_bound_holds. Qed.

Theorem basis_rounding : FloatStatements.basis_rounding.
Proof. exact BasisRounding.basis_rounding_holds. Qed.

Theorem interpolant_rounding : FloatStatements.interpolant_rounding.
Proof. exact RuleRounding.interpolant_rounding_holds. Qed.

Theorem weight_rounding : FloatStatements.weight_rounding.
Proof. exact RuleRounding.weight_rounding_holds. Qed.

Theorem estimate_rounding : FloatStatements.estimate_rounding.
Proof. exact EstimateRounding.estimate_rounding_holds. Qed.

Theorem perturbed_convergence : FloatStatements.perturbed_convergence.
Proof. exact FloatDescent.perturbed_convergence_holds. Qed.

Theorem float_convergence : FloatStatements.float_convergence.
Proof. exact FloatDescent.float_convergence_holds. Qed.

Theorem safe_step : FloatStatements.safe_step.
Proof. exact StepSize.safe_step_holds. Qed.

Theorem binary64_example : FloatStatements.binary64_example.
Proof. exact FloatExamples.binary64_example_holds. Qed.

Theorem location_example : FloatStatements.location_example.
Proof. exact FloatExamples.location_example_holds. Qed.

Theorem step_example : FloatStatements.step_example.
Proof. exact FloatExamples.step_example_holds. Qed.

Theorem kernel_example : FloatStatements.kernel_example.
Proof. exact InOrder.kernel_example_holds. Qed.

Theorem float_convergence_example : FloatStatements.float_convergence_example.
Proof. exact FloatRun.float_convergence_example_holds. Qed.

Theorem perturbed_example : FloatStatements.perturbed_example.
Proof. exact FloatExamples.perturbed_example_holds. Qed.
