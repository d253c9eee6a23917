(** The constants of ridge and logistic regression, from the sizes of their links' derivatives. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements MethodStatements LossStatements Sums Calculus LinearModels.
Open Scope R_scope.

(** * Ridge: the link is the identity *)

Definition identity_link (i : nat) (z : R) : R := match i with 0%nat => z | 1%nat => 1 | _ => 0 end.

Lemma identity_link_derivative i a b : derivative_on a b (identity_link i) (identity_link (S i)).
Proof. destruct i as [| [| i]]; [apply derivative_on_id | apply derivative_on_const ..]. Qed.

Lemma margin_bound d theta radius x : (forall k, (k < d)%nat -> Rabs (theta k) <= radius) -> in_cube d origin 1 x ->
  Rabs (margin d theta x) <= INR d * radius.
Proof.
  intros Htheta Hx. rewrite <- sum_const. eapply Rle_trans; [apply sum_abs | apply sum_le]. intros k Hk.
  specialize (Htheta k Hk). specialize (Hx k Hk). unfold origin in Hx. pose proof (Rabs_pos (theta k)).
  unfold regressor. destruct (lt_dec _ _); rewrite Rabs_mult, (Rabs_pos_eq (x k)) || rewrite Rmult_1_r; nra.
Qed.

Lemma ridge_smooth e l radius penalty theta : (forall k, (k < S e)%nat -> Rabs (theta k) <= radius) ->
  smooth_in_data (S e) (S l) (S e) (ridge_constant (S e) (S l) radius) (ridge_gradient (S e) penalty) theta.
Proof.
  intros Htheta k _. pose proof (radius_nonneg e theta radius Htheta).
  set (size := fun i => match i with 0%nat => INR (S e) * radius + 1 | 1%nat => radius | _ => 0 end).
  assert (Hsize : forall i, residual_within e theta radius identity_link i (size i)).
  { intros [| [| i]] x Hx; unfold size, identity_link; [| rewrite Rabs_R1; lra | rewrite Rabs_R0; lra].
    pose proof (margin_bound _ _ _ x Htheta Hx). specialize (Hx e (le_n _)). unfold origin in Hx. split_Rabs; lra. }
  replace (ridge_constant _ _ _) with (2 * (ridge_constant (S e) (S l) radius / 2)) by field.
  pose proof (Rmax_l (4 * radius) 2). pose proof (Rmax_r (4 * radius) 2). pose proof (pos_INR (S e)).
  apply (entry_holder e theta radius _ identity_link_derivative Htheta l _ _ _ (Hsize _) (Hsize _)); [| | lra].
  - destruct l as [| [| l]]; unfold size, ridge_constant; change (INR 1) with 1; change (INR 2) with (1 + 1); lra.
  - destruct (le_dec _ _), l as [| [| l]]; unfold ridge_constant; lia || nra.
Qed.

(** * Logistic: the link's derivatives are polynomials in the sigmoid *)

Lemma sigmoid_range z : 0 <= sigmoid z <= 1.
Proof. pose proof (exp_pos (- z)). assert (sigmoid z * (1 + exp (- z)) = 1) by (unfold sigmoid; field; lra). nra. Qed.

Lemma sigmoid_derivative a b : derivative_on a b sigmoid (fun z => sigmoid z * (1 - sigmoid z)).
Proof.
  apply derivative_on_of_limit. intros z _. pose proof (exp_pos (- z)).
  assert (Hdenominator : derivable_pt_lim (fun z => 1 + exp (- z)) z (0 + exp (- z) * - (1))).
  { apply (derivable_pt_lim_plus (fun _ => 1) (fun z => exp (- z))); [apply derivable_pt_lim_const |].
    apply (derivable_pt_lim_comp (fun z => - z) exp); [| apply derivable_pt_lim_exp].
    apply (derivable_pt_lim_opp id), derivable_pt_lim_id. }
  pose proof (derivable_pt_lim_div _ _ _ _ _ (derivable_pt_lim_const 1 z) Hdenominator ltac:(lra)) as Hquotient.
  unfold fct_cte, div_fct, Rsqr in Hquotient.
  replace (_ / (_ * _)) with (sigmoid z * (1 - sigmoid z)) in Hquotient by (unfold sigmoid; field; lra).
  revert Hquotient. apply derivable_pt_lim_ext. intros. apply Rmult_1_l.
Qed.

Lemma sigmoid_coefficient_beyond k : forall i, (S k < i)%nat -> sigmoid_coefficient k i = 0.
Proof.
  induction k as [| k IH]; intros i Hi; simpl; [destruct (Nat.eqb_spec i 1); [lia | easy] |]. rewrite !IH by lia. ring.
Qed.

Lemma sigmoid_polynomial_step k s :
  sum (S (S k)) (fun i => sigmoid_coefficient k i * (INR i * s ^ pred i * (s * (1 - s)))) = sigmoid_polynomial (S k) s.
Proof.
  set (term := fun i => INR i * sigmoid_coefficient k i). unfold sigmoid_polynomial.
  rewrite (sum_ext (S (S (S k))) _ (fun i => term i * s ^ i - term (pred i) * s ^ i))
    by (intros; unfold term; simpl; ring).
  rewrite sum_minus, (sum_last (S (S k))), (sum_first (S (S k))). cbn [pred].
  replace (term (S (S k))) with 0 by (unfold term; rewrite sigmoid_coefficient_beyond by lia; ring).
  replace (term O) with 0 by (unfold term; simpl; ring). rewrite !Rmult_0_l, Rplus_0_l, Rplus_0_r, <- sum_minus.
  apply sum_ext. intros [| i] _; unfold term; [simpl | cbn [pred pow]]; ring.
Qed.

Lemma sigmoid_polynomial_0 s : sigmoid_polynomial 0 s = s.
Proof. unfold sigmoid_polynomial. simpl. ring. Qed.

Definition sigmoid_link (i : nat) (z : R) : R := sigmoid_polynomial i (sigmoid z).

Lemma sigmoid_link_derivative i a b : derivative_on a b (sigmoid_link i) (sigmoid_link (S i)).
Proof.
  eapply derivative_on_eq; [| intros; apply sigmoid_polynomial_step].
  apply (derivative_on_sum a b (S (S i)) (fun j z => sigmoid_coefficient i j * sigmoid z ^ j)
    (fun j z => sigmoid_coefficient i j * (INR j * sigmoid z ^ pred j * (sigmoid z * (1 - sigmoid z))))).
  intros j _. apply derivative_on_scale, derivative_on_pow, sigmoid_derivative.
Qed.

Lemma logistic_smooth e l radius penalty theta size : (forall k, (k < S e)%nat -> Rabs (theta k) <= radius) ->
  bounds_sigmoid (S l) size ->
  smooth_in_data (S e) (S l) (S e) (logistic_constant (S l) size radius) (logistic_gradient (S e) penalty) theta.
Proof.
  intros Htheta Hbounds k _. pose proof (radius_nonneg e theta radius Htheta).
  assert (Hsize : forall i, (i <= S l)%nat -> residual_within e theta radius sigmoid_link i (size i * radius ^ i)).
  { intros [| i] Hi x Hx; unfold sigmoid_link; [| apply Rmult_le_compat_r; auto using pow_le, sigmoid_range].
    specialize (Hbounds O 1 Hi ltac:(lra)). rewrite sigmoid_polynomial_0 in *. specialize (Hx e (le_n _)).
    unfold origin in Hx.
    pose proof (sigmoid_range (margin (S e) theta x)). split_Rabs; lra. }
  destruct (entry_holder e theta radius _ sigmoid_link_derivative Htheta l _ _ (logistic_constant (S l) size radius)
    (Hsize (S l) (le_n _)) (Hsize l ltac:(lia)) (Rmax_l _ _) (Rmax_r _ _) 1 (penalty theta k) k Rle_0_1)
      as (g & Hg & Hvalue).
  rewrite Rmult_1_l in Hg. exists g. split; [easy |]. intros x. rewrite Hvalue, Rmult_1_l. unfold sigmoid_link.
  now rewrite sigmoid_polynomial_0.
Qed.

Theorem loss_constants_repaired_holds : loss_constants_repaired.
Proof.
  intros [| e] [| l] radius penalty theta Hl Htheta; try lia; [split; repeat intro; lia |].
  split; [now apply ridge_smooth | intros size; now apply logistic_smooth].
Qed.

(** The cubic is largest near 0.21, and least near 0.79. *)
Theorem sigmoid_example_holds : sigmoid_example.
Proof.
  intros [| [| [| k]]] s Hk Hs; try lia; unfold sigmoid_polynomial; simpl; apply Rabs_le; [lra | |].
  - pose proof (pow2_ge_0 (s - / 2)). nra.
  - pose proof (Rmult_le_pos _ (108 / 100 - s) (pow2_ge_0 (s - 21 / 100)) ltac:(lra)).
    pose proof (Rmult_le_pos _ (s + 8 / 100) (pow2_ge_0 (s - 79 / 100)) ltac:(lra)). lra.
Qed.
